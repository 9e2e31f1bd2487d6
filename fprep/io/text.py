"""From bytes to text, whatever the encoding and the line ends.

A ballot file has a few names and no prose. On such text charset-normalizer guesses wrongly more
often than the test of words here, in Western European languages too, and hardly ever declines.
"""

import codecs
import re
import unicodedata

from fprep.errors import InputError
from fprep.io.records import Notes, option, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook: save it as .xlsx or CSV",
    b"%PDF": "a PDF file: export the ballots as CSV",
    b"\x1f\x8b": "a gzip archive: unpack it first",
    b"\x89PNG": "a picture, not ballots",
}
# Each Windows code page, with the script of the words that it is used for.
_PAGES: dict[str, str | tuple[str, ...]] = {
    "cp1252": "LATIN",
    "cp1250": "LATIN",
    "cp1254": "LATIN",
    "cp1257": "LATIN",
    "cp1251": "CYRILLIC",
    "cp1253": "GREEK",
    "cp1255": "HEBREW",
    "cp1256": "ARABIC",
    "cp932": ("CJK", "HIRAGANA", "KATAKANA"),
    "gbk": "CJK",
    "cp949": "HANGUL",
    "cp950": "CJK",
}
# The bytes of these mostly make letters in cp1252 too, so only a reader can tell.
_RIVALS = {"cp1250": "Central European", "cp1254": "Turkish", "cp1257": "Baltic"}
# Two-byte code pages put the characters of everyday use first, between these codes.
_EVERYDAY = {
    "cp932": rb"[\x81-\x98].",
    "gbk": rb"[\xb0-\xd7][\xa1-\xfe]",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "cp950": rb"[\xa4-\xc6].",
}
_PUNCTUATION = re.compile(r"[\xa0\u2013\u2014\u2018-\u201e\u2022\u2026\u3000\xab\xbb\xb4\xb7]")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_STRAY = re.compile(r"[\udc80-\udcff]")
_NOT_SLAVIC = re.compile("[бвгджзклмнпрстфхцчшщ]й[^о]")  # noqa: RUF001 (Greek's iota, misread)
_SAMPLE_LINES = 200


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """The text of a file. A code page is assumed only if its words look right, and with a note."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"this is {what}")
    name = encoding or _marked_encoding(data)
    try:
        return data.decode(name or "utf-8")
    except UnicodeDecodeError as error:
        if name is None:
            return _decode_unmarked(data, data.count(b"\n", 0, error.start) + 1, notes)
        line = data[: error.start].decode(name, "replace").count("\n") + 1
        message = f"this is not {name} text: the file is cut off, or needs another --encoding"
        raise notes.error(line, message) from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {name!r}: try utf-8, utf-16 or cp1252") from None


def normalise(text: str) -> str:
    """One kind of line end, and none of the debris that copying and old programs leave."""
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        text = "\n" + text.rstrip().partition("\n")[2].removesuffix("```")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 3 and others.count(0) < len(others) / 10:
            return name
    return None


def _decode_unmarked(data: bytes, line: int, notes: Notes) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    odd = dict.fromkeys(row for row in data.splitlines() if not row.isascii())
    sample = b"\n".join(list(odd)[:_SAMPLE_LINES])
    if (mended := _mend_utf8(data, line, notes)) is not None:
        return mended
    readings = {page: words for page in _PAGES if (words := _words(sample, page))}
    likely = [page for page, words in readings.items() if all(_looks_right(w, page) for w in words)]
    if len(likely) == 1 or (likely and _PAGES[likely[0]] == "LATIN"):
        page = likely[0]
        rivals = [
            f" --encoding {other} ({languages}) gives {quoted(words, 2)}."
            for other, languages in _RIVALS.items()
            if (words := [w for w in _words(sample, other) if w not in readings[page]])
            and all(_looks_right(word, other) for word in words)
        ]
        notes.changes.append(
            f"The file is not UTF-8, so its letters are a guess: Windows {page} gives "
            f"{quoted(readings[page], 3)}. If they are wrong, use --encoding.{''.join(rivals)}"
        )
        return decode(data, page, notes)
    likely = likely or sorted(readings, key=lambda page: not "".join(readings[page]).isalpha())
    offers = [f"{page} gives {quoted(readings[page][:1])}" for page in likely]
    raise notes.error(
        line,
        "this is not UTF-8 text, and its encoding cannot be told for sure"
        + (f" ({'; '.join(offers[:5])})" if offers and b"\0" not in data else "")
        + f". Save it as UTF-8, or name the encoding, as in "
        f"{option('encoding', next(iter(likely), 'cp1252'))}",
    )


def _mend_utf8(data: bytes, line: int, notes: Notes) -> str | None:
    """UTF-8 in which a few letters were typed in a Western code page."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound < strays or re.search(r"[\udc80-\udcff]{2}", text):
        return None
    words = {word for word in _WORD.findall(text) if _STRAY.search(word)}
    letters = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    if not all(_looks_right(word.translate(letters), "cp1252") for word in words):
        return None
    notes.changes.append(
        f"Bytes that are not UTF-8 read as Windows cp1252: {strays:,} (first on line {line})."
    )
    return text.translate(letters)


def _words(sample: bytes, page: str) -> list[str]:
    """The words beyond ASCII that a code page makes of some bytes; none if it cannot read them."""
    try:
        words = _WORD.findall(sample.decode(page))
    except UnicodeDecodeError:
        return []
    return list(dict.fromkeys(word for word in words if not word.isascii()))


def _looks_right(text: str, page: str) -> bool:
    return all(word.isascii() or _is_word(word, page) for word in _PUNCTUATION.split(text))


def _is_common(letter: str, page: str) -> bool:
    return (
        letter.isalpha()
        and letter not in "\u0192\u0390\u03b0"  # rare letters that other pages' bytes often make
        and unicodedata.name(letter, "").startswith(_PAGES[page])
        and bool(re.fullmatch(_EVERYDAY.get(page, b"."), letter.encode(page, "replace")))
    )


def _is_word(word: str, page: str) -> bool:
    script = _PAGES[page]
    if script == "LATIN" and word in "£€°§©®½ºª":
        return True
    if not all(_is_common(letter, page) for letter in word):
        return False
    if script == "LATIN":
        foreign = sum(not letter.isascii() for letter in word)
        return len(word) == 1 or (foreign < len(word) and not re.search(r"[^\0-\x7f]{4}", word))
    if script == "CYRILLIC" and _NOT_SLAVIC.search(word.lower()):
        return False
    if script == "GREEK" and word[1:].islower() and len(word) > 3:
        return unicodedata.normalize("NFD", word) != word  # every longer Greek word has an accent
    return word[1:] in (word[1:].lower(), word[1:].upper())
