"""What a record says of its own character sets, read from its bytes in any form."""

import re
from functools import lru_cache
from typing import NamedTuple

from . import tables

# 100$a: the date, then the language, a code, and four sets, in the authority or in the bibliographic layout.
_GENERAL_DATA = re.compile(rb'[a>"] ?\d{8}[^\x1e\x1f\n$<]{1,14}?([a-z]{3})[a-z |#\\^](\d\d[\d #\\^_|]{0,6})')

_MARC8_LEADER = re.compile(rb"(?:=LDR  )?\d{5}[a-z]z[ \\]{3}22")
_INTERMARC_LEADER = re.compile(rb"\d{5}[a-z]\d[\d ]a[a-z]22")
_CATALOGUING_SOURCE = re.compile(rb"[\x1f$]b([a-z]{3})[\x1f$]")  # 040$b
_MARC8 = "marc8"

FINALS = {
    "01": tables.IRV,
    "02": tables.CYRILLIC,
    "03": tables.LATIN,
    "04": tables.EXTENDED_CYRILLIC,
    "05": tables.GREEK,
}
UNSUPPORTED = {
    "06": "ISO 6438 (African)",
    "07": "ISO 10586 (Georgian)",
    "08": "ISO 8957 (Hebrew, table 1)",
    "09": "ISO 8957 (Hebrew, table 2)",
    "11": "ISO 5426-2 (minor European languages)",
}
# 79, 89 and 99 are national codes of RUSMARC, and 10 is CNMARC's for GB 2312, which GB 18030 contains.
ENCODINGS = {"02": "iso5427", "03": "iso5426", "05": "iso5428", "79": "cp866", "89": "cp1251", "99": "koi8-r"}
ENCODINGS |= {"10": "gb18030", _MARC8: "marc8"}


class Declaration(NamedTuple):
    """The language of cataloguing and the codes of the sets G0 to G3. What is not stated is empty."""

    language: str = ""
    sets: tuple[str, ...] = ("", "", "", "")

    @classmethod
    def of(cls, data: bytes) -> "Declaration":
        if _INTERMARC_LEADER.match(data):  # it declares nothing, but the BnF has one legacy set
            return cls("fre", ("01", "03", "", ""))
        found = _GENERAL_DATA.search(data)
        if not found:
            language = _CATALOGUING_SOURCE.search(data)
            g1 = _MARC8 if _MARC8_LEADER.match(data) else ""
            return cls(language[1].decode() if language else "", ("", g1, "", ""))
        return _stated(found[1], found[2])

    @property
    def encoding(self) -> str | None:
        """The legacy set that it names."""
        return ENCODINGS.get(self.sets[1]) or ENCODINGS.get(self.sets[0])

    def final(self, register: int) -> str:
        return FINALS.get(self.sets[register], "")


@lru_cache(maxsize=256)
def _stated(language: bytes, sets: bytes) -> Declaration:
    codes = (sets[at : at + 2].decode() for at in (0, 2, 4, 6))
    return Declaration(language.decode(), tuple(code if code.isdigit() else "" for code in codes))
