"""Characters that text forms write as a name in braces."""

import html.entities
import re

from ...charsets import iso2022, tables

_EVERYWHERE = {"dollar": "$", "lcub": "{", "rcub": "}", "bsol": "\\", "num": "#"}
# MARCMaker and MarcEdit spell out the characters of MARC-8. An accent comes before its letter.
_ACCENTS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306",
    "dot": "\u0307", "uml": "\u0308", "diaer": "\u0308", "hooka": "\u0309", "ring": "\u030a", "dblac": "\u030b",
    "caron": "\u030c", "candra": "\u0310", "commaa": "\u0313", "rcommaa": "\u0315", "rcedil": "\u031c",
    "dotb": "\u0323", "dbldotb": "\u0324", "ringb": "\u0325", "commab": "\u0326", "cedil": "\u0327", "ogon": "\u0328",
    "breveb": "\u032e", "under": "\u0332", "dblunder": "\u0333", "llig": "\ufe20", "rlig": "\ufe21",
    "ldbltil": "\ufe22", "rdbltil": "\ufe23",
}  # fmt: skip
_LETTERS = {
    "softsign": "ʹ", "hardsign": "ʺ", "mlprime": "ʹ", "mlPrime": "ʺ", "mllhring": "ʻ", "mlrhring": "ʼ", "ayn": "ʻ",
    "alif": "ʼ", "Ostrok": "Ø", "ostrok": "ø", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "phono": "℗",
    "scriptl": "ℓ",
}  # fmt: skip
_NAME = re.compile(r"\{(?:U\+([0-9A-Fa-f]{4,6})|([A-Za-z]{2,10}))\}")
_ACCENTED = re.compile(rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}}){{1,5}})(\{{\w{{2,10}}\}}|[^{{])")
_SHIFTED = re.compile(r"\{esc\}[\x00-\x7f]*")
_BYTE = re.compile(r"\{([89A-F][0-9A-F])\}")
# How the manuals print the non-sorting marks.
_NON_SORTING = re.compile(r"([≠¹])NS([BE])\1|[<{]NS([BE])[>}]")


def expand(text: str, marcmaker: bool = False) -> str:
    if "NS" in text:
        text = _NON_SORTING.sub(lambda found: "\x98" if "B" in found[0] else "\x9c", text)
    if "{" not in text:
        return text
    if marcmaker:
        text = _ACCENTED.sub(r"\2\1", text)
    return _NAME.sub(lambda found: _character(found, marcmaker), text)


def unshifted(text: str) -> str:
    """A field whose other scripts are still in MARC-8: ASCII after `{esc}`, and bytes such as `{C0}`."""

    def decoded(found: re.Match[str]) -> str:
        data = _BYTE.sub(lambda byte: chr(int(byte[1], 16)), found[0].replace("{esc}", "\x1b"))
        return iso2022.decode(data.encode("latin-1"), tables.ANSEL)

    return _SHIFTED.sub(decoded, text)


def _character(found: re.Match[str], marcmaker: bool) -> str:
    if found[1]:
        point = int(found[1], 16)
        return found[0] if point > 0x10FFFF or 0xD800 <= point < 0xE000 or 0x1D <= point <= 0x1F else chr(point)
    name = found[2]
    if marcmaker and name not in _EVERYWHERE:
        return _ACCENTS.get(name) or _LETTERS.get(name) or html.entities.html5.get(name + ";", found[0])
    return _EVERYWHERE.get(name, found[0])
