"""Reads a user's file as bytes and as text. This is the only place that opens the file and detects its encoding."""

import codecs
import locale
import logging
import re
from pathlib import Path

from pierlib.errors import InputError

MAX_BYTES = 20_000_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The letters beyond ASCII that each language of a Windows code page commonly uses. A tie goes to the earlier page.
_LATIN = {
    "cp1252": ("áéíóúüñºª", "àâçéèêëîïôùûœ", "äöüßé", "áàâãçéêíóôõúºª", "àèéìòùíóúçïº", "åäöæøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_NOT_LATIN = {"cp1251": ("оеаинтсрвлкмдпуяыіь",), "cp1253": ("αοιετσνηυρπκμλςάέίόήώύθβ",)}
_SAMPLE_WORDS = 500


def read_bytes(path: Path) -> bytes:
    """Return a file's bytes. Raise an InputError if it is missing, cannot be read or is larger than MAX_BYTES."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Is it open in another program?") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the file is over the limit of {MAX_BYTES // 10**6} MB")
    return data


def decode(data: bytes, path: Path, notes: list[str] | None = None) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or a Windows code page, with plain line feeds.

    A code page has to be guessed, and the guess is reported in `notes`.
    """
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None
    ) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path}: byte {error.start} is not {encoding.upper()}: the file is damaged") from None
        text = data.decode("latin-1") if b"\0" in data else _from_code_page(data, path, notes)
    text = text.removesuffix("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file")
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    """Return the encoding's name if the bytes look like UTF-16 without a byte-order mark, and otherwise None.

    In Latin text in UTF-16, every other byte is zero.
    """
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            return name
    return None


def _from_code_page(data: bytes, path: Path, notes: list[str] | None) -> str:
    """Return text decoded with the Windows code page under which its words look most like a real language.

    A wrong guess can change the letters of a name, but never a number. The guess is reported in `notes`.
    """
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", data) if not word.isascii()][:_SAMPLE_WORDS]
    page = _likeliest_page(words)
    decoded = (word.decode(page, errors="replace") for word in words)
    if example := next(filter(str.isalpha, decoded), None):
        guess = f"{path.name} names no encoding, and was read as {page}, as in {example!r}."
        tell(f"{guess} If that is misspelt, save the file as UTF-8.", notes)
    return data.decode(page, errors="replace")


def _likeliest_page(words: list[bytes]) -> str:
    """Return the Windows code page that best fits the words that have non-ASCII letters.

    This computer's own code page wins a tie. It wins outright if pierlib has no table of its letters.
    """
    own, known = codecs.lookup(locale.getencoding()).name, _LATIN | _NOT_LATIN
    if own.startswith("cp") and own not in known:
        return own
    return max(known, key=lambda page: (_likeness(words, page), page == own))


def tell(note: str, notes: list[str] | None = None) -> None:
    """Add a note on how a file was read to `notes`, which the output will show. If that is None, log a warning."""
    if notes is None:
        logging.getLogger("pierlib").warning("%s", note)
    else:
        notes.append(note)


def _likeness(words: list[bytes], page: str) -> int:
    """Return how well a code page fits some words: the most of their non-ASCII letters that one language has.

    Words that are implausible in the page's script do not count.
    """
    texts = [word.decode(page, errors="replace") for word in words]
    unlikely = r"[^A-Za-z]{4}|^[^A-Za-z]{3}$" if page in _LATIN else r"[A-Za-z]|^.$"
    letters = "".join(text for text in texts if not re.search(unlikely, text)).lower()
    return max(sum(map(letters.count, alphabet)) for alphabet in (_LATIN | _NOT_LATIN)[page])
