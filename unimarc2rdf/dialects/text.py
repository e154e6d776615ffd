"""Text as it is published: without control characters or stray blanks, in NFC."""

import re
from collections.abc import Callable
from unicodedata import normalize

_DIRECTION_MARKS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
# Control characters that are no blanks (the non-sorting marks among them), and what XML cannot hold.
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ud800-\udfff\ufeff\ufffe\uffff]")


def clean(text: str) -> str:
    if text.isprintable() and "  " not in text:
        return text.strip() if text.isascii() else normalize("NFC", text.strip())
    return normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()).strip(_DIRECTION_MARKS + " "))


def without_marks(marks: dict[str, str]) -> Callable[[str], str]:
    """What cleans a heading. `marks` has a pattern for each sign that marks filing; what is in its bracket stays."""
    patterns = [(sign, re.compile(pattern)) for sign, pattern in marks.items()]

    def cleaned(text: str) -> str:
        for sign, pattern in patterns:
            if sign in text:
                text = pattern.sub(r"\1" if pattern.groups else "", unmarked(text))
        return unmarked(text) if "<" in text else clean(text)

    return cleaned if marks else unmarked


def unmarked(text: str) -> str:
    """Clean, and without << and >> around the words that do not file."""
    if "<" in text and "<<" in text and ">>" in text:
        text = text.replace("<<", "").replace(">>", "")
    if text.isascii() and text.isprintable() and "  " not in text:  # most are, and a call of `clean` costs as much
        return text.strip()
    return clean(text)
