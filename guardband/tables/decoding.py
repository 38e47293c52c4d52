"""From a text file's bytes to its text."""

import codecs
import re
from itertools import islice

from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _

NAMES = {
    "utf-8": _("Unicode (UTF-8)"),
    "utf-16": _("Unicode (UTF-16)"),
    "cp1252": _("Western European (Windows-1252)"),
    "cp1250": _("Central European (Windows-1250)"),
    "cp1251": _("Cyrillic (Windows-1251)"),
    "cp1253": _("Greek (Windows-1253)"),
    "cp1254": _("Turkish (Windows-1254)"),
    "cp1255": _("Hebrew (Windows-1255)"),
    "cp1256": _("Arabic and Persian (Windows-1256)"),
    "cp1257": _("Baltic (Windows-1257)"),
    "cp874": _("Thai (Windows-874)"),
    "cp932": _("Japanese (Shift JIS)"),
    "gb18030": _("Simplified Chinese (GB 18030)"),
    "cp950": _("Traditional Chinese (Big5)"),
    "cp949": _("Korean (Windows-949)"),
    "cp850": _("Western European (DOS)"),
    "mac-roman": _("Western European (Mac)"),
}
# UTF-32's little-endian mark begins with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
SAVE_AGAIN = "Save the table as CSV, xlsx, xls or ods, or paste its cells."
NOT_A_TABLE = f"This is not a table. {SAVE_AGAIN}"
NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f]")
OTHER_FORMAT = re.compile(r"\s*(?:%PDF|\{\\rtf|<(?:\?xml|!doctype|html|table)|[{[]\s*[{\"])", re.I)
# Other code pages, read as Windows-1252, give runs of accents, or signs in the middle of words.
NOT_WESTERN = re.compile("[À-ÿ]{3}|[A-Za-z][¡-¯¹-¿ƒ†‡ˆ‰‹›Ÿ„‚][A-Za-z]|[a-z]³[a-z]|\ufffd")


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    encoding = encoding or _unicode_form(data) or _code_page(data)
    try:
        text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        if NOT_TEXT.search(data[:1000].decode("latin-1")) and not encoding.startswith("utf"):
            raise DocumentError.at(message=NOT_A_TABLE) from None
        message = f"The file cannot be read as {NAMES.get(encoding, encoding)} text."
        raise DocumentError.at("encoding", message=message) from None
    if OTHER_FORMAT.match(text):
        raise DocumentError.at(message=NOT_A_TABLE)
    if control := NOT_TEXT.search(text):
        line = text.count("\n", 0, control.start()) + 1
        message = f"Line {line} holds a character that is not text. {SAVE_AGAIN}"
        raise DocumentError.at(message=message)
    return text, encoding


def _unicode_form(data: bytes) -> str:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return ""
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Digits and separators are the same in all of them, so a wrong guess spoils only names."""
    phrases = (phrase for phrase in re.split(rb"[\t\r\n;,]", data) if not phrase.isascii())
    sample = b"\n".join(islice(dict.fromkeys(it[:1_000] for it in phrases), 100))
    if not NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = [name.replace("-", "_") for name in NAMES if not name.startswith("utf")]
    best = from_bytes(sample, cp_isolation=pages).best()
    return codecs.lookup(best.encoding).name if best else "cp1252"
