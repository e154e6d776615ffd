"""The sets that work by ISO 2022, with escape sequences, shifts, and accents before their letter.

They are ISO 5426, 5427, 5428 and 6937, and MARC-8.
"""

import codecs
import re
import unicodedata
from functools import cache

from . import tables
from .tables import ASCII, UNDEFINED, graphic_set

Sets = tuple[str, str, str, str]  # G0 to G3

_NO_SET = "?"
_LEFT_SHIFTS = {b"\x0f": 0, b"\x0e": 1, b"\x1bn": 2, b"\x1bo": 3}
_RIGHT_SHIFTS = {b"\x1b~": 1, b"\x1b}": 2, b"\x1b|": 3}
_REGISTERS = {b"": 0, b"(": 0, b",": 0, b")": 1, b"-": 1, b"*": 2, b".": 2, b"+": 3, b"/": 3}
_FUNCTION = re.compile(
    rb"(?P<reset>[\x1d\x1e\n])"
    rb"|(?P<code>\x1f[!-~])"
    rb"|\x1b(?:\$(?P<wide>[(,)-]?)|(?P<register>[(-/]))!?(?P<final>[0-~])"
    rb"|\x1b(?P<marc8>[gbps])"
    rb"|(?P<single>\x1b[NO]|[\x8e\x8f])(?P<one>[!-~\xa1-\xfe])"
    rb"|\x1b(?P<control>[HIKL])"
    rb"|[\x0e\x0f]|\x1b[no~}|]?"
)
# What shows that bytes below 128 are not simply ASCII.
SHIFTED = re.compile(
    rb"\x1b(?:\$?[(-/]!?[0-~]|\$1|[NOKL]|[gbp][^\x1b\x1e]+\x1b|[no][^\x1b\x1e]+[\x0f\x1b])|\x0e[^\x0e\x1e]+\x0f"
)

_ACCENTS = (
    "\u0300-\u036f\ufe20-\ufe23" + "\u05b0-\u05bd\u05bf\u05c1\u05c2\ufb1e\u064b-\u0652"
)  # and Hebrew and Arabic vowels
# `<` and `$` would be the markup of XML or of a line.
_ACCENT_FIRST = re.compile(f"([{_ACCENTS}]+)([^\\x00-\\x1f\\x7f-\\x9f<$]?)")
_TWO_HALVES = re.compile(f"[\ufe20\ufe22]([{_ACCENTS}]{{0,3}}.[{_ACCENTS}]{{0,3}}?)([\ufe21\ufe23])")
_WHOLE = {"\ufe20": "\u0361", "\ufe21": "\u0361", "\ufe22": "\u0360", "\ufe23": "\u0360"}
# ISO 5426 has no degree sign. Exports put it where Latin-1 has it, in the place of the ayn.
_DEGREE = re.compile(r"ʻ(?:(?<=\dʻ)|(?<=\b[Nn]ʻ)|(?<=\x1f.[Nn]ʻ))(?![^\W\d])")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_SPACING = {" " + unicodedata.normalize("NFKD", sign)[1]: sign for sign in "´¯˘˙¨˚¸˝˛"} | {" \u030c": "ˇ"}


def decode(data: bytes, g1: str, g2: str = "", g3: str = "") -> str:
    """Text, with each accent after its letter. What has no meaning becomes U+FFFD."""
    if b"\x1b" in data or b"\x0e" in data or b"\x8e" in data or b"\x8f" in data:
        text = _shifted(data, (ASCII, g1 or _NO_SET, g2 or _NO_SET, g3 or _NO_SET))
    else:
        text = _run(data, ASCII, g1 or _NO_SET)
    text = _ACCENT_FIRST.sub(lambda found: found[2] + found[1] if found[2] else UNDEFINED * len(found[1]), text)
    if "\ufe20" in text or "\ufe22" in text:
        text = _TWO_HALVES.sub(lambda found: _WHOLE[found[2]] + found[1], text)
        text = text.replace("\ufe20", _WHOLE["\ufe20"]).replace("\ufe22", _WHOLE["\ufe22"])
    if g1 == tables.LATIN and "ʻ" in text:
        return _DEGREE.sub("°", text)
    if g1 == tables.TELETEX:
        return re.sub(" [\u0300-\u036f]", lambda found: _SPACING.get(found[0], found[0]), text)
    return expand_references(text) if g1 == tables.ANSEL else text


def expand_references(text: str) -> str:
    """MARC-8 writes a character that it lacks as XML would."""
    return _REFERENCE.sub(_referenced, text)


def _referenced(found: re.Match[str]) -> str:
    point = int(found[1], 16)
    return UNDEFINED if point < 0x20 or 0xD800 <= point < 0xE000 else chr(point)


def _shifted(data: bytes, initial: Sets) -> str:
    sets, left, right = list(initial), 0, 1
    parts, done = [], 0
    for found in _FUNCTION.finditer(data):
        parts.append(_run(data[done : found.start()], sets[left], sets[right]))
        done = found.end()
        if found["reset"]:  # a shift that is left open must not spoil the next field
            sets, left, right = list(initial), 0, 1
            parts.append(found[0].decode())
        elif found["code"]:
            parts.append(found[0].decode())
        elif found["final"]:
            sets[_REGISTERS[found["register"] or found["wide"] or b""]] = found["final"].decode()
        elif found["marc8"]:
            sets[0] = ASCII if found["marc8"] == b"s" else found["marc8"].decode()
        elif found["single"] == b"\x8e" and initial[1] == tables.ANSEL:
            parts.append(_run(found[0], sets[left], sets[right]))
        elif found["single"]:
            register = 2 if found["single"] in (b"\x1bN", b"\x8e") else 3
            parts.append(_run(found["one"], sets[register], sets[register]))
        elif found["control"]:
            parts.append(tables.CONTROLS[found["control"][0] + 0x40])
        elif found[0] in _LEFT_SHIFTS:
            left = _LEFT_SHIFTS[found[0]]
        elif found[0] in _RIGHT_SHIFTS:
            right = _RIGHT_SHIFTS[found[0]]
        else:
            parts.append(UNDEFINED)
    return "".join([*parts, _run(data[done:], sets[left], sets[right])])


def _run(data: bytes, left: str, right: str) -> str:
    """Bytes between two control functions."""
    if left == tables.EACC:
        wide = tables.marc8_set(left)
        return "".join(
            wide.get(int.from_bytes(unit), UNDEFINED) if len(unit) == 3 else _run(unit, _NO_SET, right)
            for unit in re.findall(rb"(?s)[!-\x7f][ -~]{2}|.", data)
        )
    return codecs.charmap_decode(data, "strict", _code_table(left, right))[0]


@cache
def _code_table(left: str, right: str) -> str:
    controls = "".join(tables.CONTROLS.get(code, UNDEFINED) for code in range(0x80, 0xA0))
    if right != tables.ANSEL:
        controls = controls.replace("\u200c", UNDEFINED).replace("\u200d", UNDEFINED)
    return "".join(map(chr, range(0x21))) + graphic_set(left)[1:] + controls + graphic_set(right)
