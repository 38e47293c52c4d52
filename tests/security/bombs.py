"""Small workbooks that stand for a great deal."""

import io
import re
import zlib
from zipfile import ZIP_DEFLATED, ZipFile

from tests.guardband.tables.test_workbooks import CELL, ROW, SHEET, book, changed

CONTENT = "content.xml"
MEGABYTES = 3_000


def swollen(format, member, claimed=MEGABYTES * 1_000_000):
    """Spaces follow the member's XML. One packed megabyte is repeated, which is quick to make."""
    packed = io.BytesIO()
    with ZipFile(io.BytesIO(book(format))) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == member:
                content = _deflated(content) + _deflated(b" " * 1_000_000) * MEGABYTES + b"\3\0"
            target.writestr(name, content)
        entry = target.getinfo(member)
        entry.compress_type, entry.file_size = ZIP_DEFLATED, claimed
        entry.CRC = zlib.crc32(source.read(member)[:claimed])
    return packed.getvalue()


def _deflated(data):
    packer = zlib.compressobj(wbits=-15)
    return packer.compress(data) + packer.flush(zlib.Z_FULL_FLUSH)


def far_cell():
    return changed("xlsx", SHEET, b'r="E3"', b'r="XFD1048576"')


def repeated_row():
    return changed("ods", CONTENT, ROW, ROW + b' table:number-rows-repeated="1000000000"')


def _ods_row(text, repeats=1):
    cell = b'%s office:value-type="string"><text:p>%s</text:p></table:table-cell>' % (CELL, text)
    return b'%s table:number-rows-repeated="%d">%s</table:table-row>' % (ROW, repeats, cell)


def repeated_text():
    return changed("ods", CONTENT, ROW, _ods_row(b"x" * 1_000, 150_000) + ROW)


def long_ods():
    return changed("ods", CONTENT, ROW, _ods_row(b"x") * 300_000 + ROW)


def long_xlsx():
    row = b'<row><c t="inlineStr"><is><t>x</t></is></c></row>'
    return changed("xlsx", SHEET, b"</sheetData>", row * 300_000 + b"</sheetData>")


def many_styles():
    return changed("xlsx", "xl/styles.xml", b"</cellXfs>", b"<xf/>" * 9_000_000 + b"</cellXfs>")


def deep_sheet():
    nest = b"<a>" * 4_000_000 + b"</a>" * 4_000_000
    return changed("xlsx", SHEET, b"</sheetData>", nest + b"</sheetData>")


def same_sheet_again():
    with ZipFile(io.BytesIO(book("xlsx"))) as source:
        sheet = re.search(rb"<sheet [^>]*/>", source.read("xl/workbook.xml"))[0]
    return changed("xlsx", "xl/workbook.xml", sheet, sheet * 5_000)
