"""Surveys an Excel 97-2003 workbook ([MS-XLS]) inside its compound file ([MS-CFB])."""

from collections.abc import Iterator, Sequence
from struct import unpack_from

from guardband.errors import DocumentError
from guardband.tables.workbooks.survey import PERCENT_FORMATS, Look, Survey, error_flaw, look_of

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
LOCKED = "This workbook has a password. Save a copy without one."
LAST_SECTOR = 0xFFFFFFF9
MINI_SECTOR, MINI_CUTOFF = 64, 4096

BOF, EOF, FILE_PASS, BOUND_SHEET, FORMAT, XF, ROW = 0x809, 0xA, 0x2F, 0x85, 0x41E, 0xE0, 0x208
FORMULA, BOOL_ERR, MUL_RK = 0x6, 0x205, 0xBD
# With Number, RK, Label, LabelSst and RString.
CELL_RECORDS = {FORMULA, BOOL_ERR, MUL_RK, 0x203, 0x27E, 0x204, 0xFD, 0xD6}
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def survey(data: bytes) -> list[Survey]:
    stream = _workbook_stream(data)
    is_biff8 = stream[4:6] != b"\x00\x05"
    formats = dict(PERCENT_FORMATS)
    styles: list[int] = []
    starts: list[int] = []
    for record, body in _records(stream):
        if record == FILE_PASS:
            raise DocumentError.at(message=LOCKED)
        if record == FORMAT:
            code = body[5 if is_biff8 else 3 :].replace(b"\0", b"").decode("latin-1")
            formats[unpack_from("<H", body)[0]] = look_of(code)
        elif record == XF:
            styles.append(unpack_from("<H", body, 2)[0])
        elif record == BOUND_SHEET:
            starts.append(unpack_from("<I", body)[0])
    looks = {index: formats[it] for index, it in enumerate(styles) if formats.get(it)}
    surveys: list[Survey] = []
    for start in starts:
        # Each sheet ends before the next one starts, so no record is read twice.
        stop = min((other for other in starts if other > start), default=len(stream))
        if starts.count(start) > 1 or len(starts) > 1000:
            raise ValueError("not a list of sheets")
        surveys.append(Survey(surveys[-1].cells if surveys else 0))
        for record, body in _records(stream[start:stop]):
            _take(surveys[-1], record, body, looks)
    return surveys


def _take(sheet: Survey, record: int, body: bytes, looks: dict[int, Look]) -> None:
    if record == ROW and body[12] & 0x20:
        sheet.hidden_rows.add(unpack_from("<H", body)[0])
    if record not in CELL_RECORDS:
        return
    row, first = unpack_from("<HH", body)
    offsets = range(4, len(body) - 2, 6) if record == MUL_RK else [4]
    for column, offset in enumerate(offsets, first):
        sheet.reach(row, column)
        if look := looks.get(unpack_from("<H", body, offset)[0]):
            sheet.looks[row, column] = look
    if record == BOOL_ERR and body[7]:
        sheet.flaws[row, first] = error_flaw(ERRORS.get(body[6], ""))
    elif record == FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
        sheet.flaws[row, first] = error_flaw(ERRORS.get(body[8], ""))


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """The records of one sheet or of the workbook itself, without those of charts inside it."""
    depth = offset = 0
    while offset + 4 <= len(stream):
        record, size = unpack_from("<HH", stream, offset)
        depth += (record == BOF) - (record == EOF)
        if depth < 1:
            return
        if depth == 1:
            yield record, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    size = {9: 512, 12: 4096}[unpack_from("<H", data, 30)[0]]
    directory_start, _, _, mini_table_start, _, more = unpack_from("<6I", data, 48)
    body = data[size:]
    places = list(_numbers(data[76:512]))
    while more <= LAST_SECTOR and len(places) * size < len(data):
        *listed, more = _numbers(body[more * size : (more + 1) * size])
        places += listed
    table = _numbers(b"".join(body[place * size : (place + 1) * size] for place in places))
    directory = _chain(body, size, table, directory_start)
    entries = {
        entry[:64].decode("utf-16-le", "replace").split("\0")[0]: unpack_from("<II", entry, 116)
        for entry in (directory[at : at + 128] for at in range(len(directory) - 128, -1, -128))
    }
    if "EncryptedPackage" in entries:
        raise DocumentError.at(message=LOCKED)
    start, length = entries.get("Workbook") or entries["Book"]
    if length >= MINI_CUTOFF:
        return _chain(body, size, table, start)[:length]
    mini_body = _chain(body, size, table, unpack_from("<I", directory, 116)[0])
    mini_table = _numbers(_chain(body, size, table, mini_table_start))
    return _chain(mini_body, MINI_SECTOR, mini_table, start)[:length]


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: list[bytes] = []
    while sector <= LAST_SECTOR:
        if len(parts) * size > len(body):
            raise ValueError("the sectors run in a circle")
        parts.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)


def _numbers(data: bytes) -> tuple[int, ...]:
    return unpack_from(f"<{len(data) // 4}I", data)
