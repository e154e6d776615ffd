"""Text as it is published: without control characters or stray blanks, in NFC."""

import re
from unicodedata import normalize

_DIRECTION_MARKS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
# Control characters that are no blanks (the non-sorting marks among them), and what XML cannot hold.
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ud800-\udfff\ufeff\ufffe\uffff]")
# An @ that begins a word or follows an apostrophe marks where filing starts.
_FILING_MARK = re.compile(r"""(?<![^\s'’ʼ"«(\[])@(?=[^\s@)\]»])""")


def clean(text: str) -> str:
    if text.isprintable() and "  " not in text:
        return text.strip() if text.isascii() else normalize("NFC", text.strip())
    return normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()).strip(_DIRECTION_MARKS + " "))


def clean_heading(text: str) -> str:
    """Also without the printed non-sorting marks, whose text stays."""
    if "@" in text:
        text = _FILING_MARK.sub("", clean(text))
    return unmarked(text) if "<" in text else clean(text)


def unmarked(text: str) -> str:
    """Clean, and without << and >> around the words that do not file."""
    if "<<" in text and ">>" in text:
        text = text.replace("<<", "").replace(">>", "")
    return clean(text)
