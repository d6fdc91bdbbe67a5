"""From bytes to text."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1254, 1253, 1257, 932, 936, 949, 950)]
# UTF-8 is here for a file that has a stray byte in it.
_RARE_PAGES = ["utf-8", "mac_roman", "cp850", "cp852", "cp866", "iso8859_2", "koi8_r"]
_RARE_PAGES += ["cp874", "cp1255", "cp1256", "euc_jp"]
# The pairs of bytes that hold each script's everyday letters, the narrowest range first.
_EVERYDAY_LETTERS = {
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]",
    "cp936": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
}


def decode(
    data: bytes, encoding: str | None = None, familiarity: Callable[[str], int] | None = None
) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that was a guess."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    certain = marked or encoding or _unmarked_utf16(data)
    if certain:
        try:
            return data.decode(certain).replace("\ufeff", ""), certain, False
        except LookupError:
            raise ValueError(f"{certain!r} is not an encoding. Try utf-8 or cp1252.") from None
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(certain, errors="replace").count("\n") + 1
            advice = "Save the file again as CSV UTF-8."
            if encoding and not marked:
                advice = "Name another encoding, or save the file again as CSV UTF-8."
            raise ValueError(f"Line {line} is not valid {certain} text. {advice}") from None
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8").replace("\ufeff", ""), "utf-8", False
    page = _code_page(data, familiarity)
    return data.decode(page, errors="replace"), page, True


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes, familiarity: Callable[[str], int] | None) -> str:
    from charset_normalizer import from_bytes

    # Only lines with a byte above 127 tell code pages apart.
    telling = (line[0] for line in re.finditer(rb"[^\r\n]{1,2000}", data) if not line[0].isascii())
    sample = b"\n".join(line for _, line in zip(range(50), telling, strict=False))
    matches = list(from_bytes(sample, cp_isolation=_WINDOWS_PAGES))
    # A few names are little to go on, so the commonest page wins unless it reads worse than another.
    western = any("cp1252" in m.could_be_from_charset and m.chaos <= matches[0].chaos for m in matches)
    likeliest = "cp1252" if western or not matches else matches[0].encoding
    if familiarity is None:
        return likeliest
    pages = [_east_asian_page(sample) or likeliest, *_WINDOWS_PAGES, *_RARE_PAGES]
    return max(pages, key=lambda page: familiarity(sample.decode(page, errors="replace")))


def _east_asian_page(sample: bytes) -> str | None:
    """The page in which the text is all everyday letters. A header is too short for finer statistics."""
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return None  # an accent here and there
    for page, letter in _EVERYDAY_LETTERS.items():
        if re.fullmatch(rb"(?:[\x00-\x7f]|%b)*+" % letter, sample):
            return page
    return None
