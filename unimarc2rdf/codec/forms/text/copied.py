"""Undoing what a spreadsheet, or the display of a cataloguing client, does to the lines of a record."""

import re

# Indicators right after the tag, the text right after them, and a sign only for the subfields after the first $a.
DISPLAYED = r"[0-9]{3}[0-9 ] [^\s0-9#\\_|$‡ǂ][^\r\n$‡ǂ]* [‡ǂ][a-z0-9] "

_DISPLAYED = re.compile(f"(?m)^{DISPLAYED}")
_DISPLAYED_FIELD = re.compile(r"(?m)^(?!00)([0-9]{3})([0-9 ]{2})(?=[^\s#\\_|])(?![0-9]? ?[‡ǂ])")
_QUOTED_FIELD = re.compile(r'(?m)^"((?:=|LDR|[0-9]{3})(?:[^"\r\n]|"")*+)"[,;\t ]*(?=[\r\n]|\Z)')


def restored(text: str) -> str:
    if '"' in text:
        text = _QUOTED_FIELD.sub(lambda found: found[1].replace('""', '"'), text)
    if ("ǂ" in text or "‡" in text) and (shown := _DISPLAYED.search(text)):
        sign = shown[0][-3]
        text = _DISPLAYED_FIELD.sub(lambda found: f"{found[1]} {found[2].replace(' ', '#')} {sign}a ", text)
    return text
