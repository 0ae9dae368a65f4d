"""Bytes to text."""

import codecs
import re
from typing import NamedTuple

from standbook.files.errors import FileError

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp932", "cp949", "gb18030"]


class Decoded(NamedTuple):
    text: str
    notice: str = ""


def decode(content: bytes, name: str, encoding: str = "") -> Decoded:
    """A file that does not say what it is in is read as the likeliest code page, with a notice."""
    declared = encoding or next((codec for mark, codec in _MARKS if content.startswith(mark)), "")
    declared = declared or _unmarked_utf16(content)
    try:
        decoded = Decoded(content.decode(declared or "utf-8"))
    except LookupError:
        raise FileError(f"{name}: “{encoding}” is not a known encoding.") from None
    except UnicodeError as error:
        if declared:
            raise FileError(f"{name} is not valid {declared} text. Save it again as UTF-8.") from None
        decoded = _by_code_page(content, name, getattr(error, "start", 0))
    if "\x00" in decoded.text:
        raise FileError(f"{name} is not a text file.")
    return decoded._replace(text=decoded.text.lstrip("\ufeff").rstrip("\x1a"))


def _unmarked_utf16(content: bytes) -> str:
    even = content[0:400:2].count(0)
    odd = content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _by_code_page(content: bytes, name: str, first_bad: int) -> Decoded:
    from charset_normalizer import from_bytes  # Slow to import, and most files are UTF-8.

    as_utf8 = content.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        line = content.count(b"\n", 0, first_bad) + 1
        raise FileError(f"{name}, line {line}: a character is damaged in what is otherwise UTF-8. Type it again.")
    # Lone accents among plain letters fit many code pages, and Windows-1252 is by far the commonest.
    words = b" ".join(re.findall(rb"[\x40-\x7e]*[\x80-\xff][\x40-\xff]*", content[first_bad : first_bad + 2**20]))
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best() if re.search(rb"[\x80-\xff]{4}", words) else None
    encoding = best.encoding if best else "cp1252"
    try:
        text = content.decode(encoding)
    except UnicodeError:
        raise FileError(f"{name} is not text in any encoding that Standbook knows. Save it as UTF-8.") from None
    return Decoded(text, f"{name} is not UTF-8 and was read as {encoding}. Check its accents, or save it as UTF-8.")
