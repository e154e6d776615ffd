"""Numbers at other agencies: whose a number is, whether it is sound, and its address."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import count
from operator import mul
from urllib.parse import quote

from ..model import ADDRESS, AgencyNumber
from .schema import Agency

_ARK_DIGITS = "0123456789bcdfghjkmnpqrstvwxz"
_ARK_VALUES = bytes(max(_ARK_DIGITS.find(chr(byte)), 0) for byte in range(256))
_BRACKETED = re.compile(r"\(([^()]+)\)(.+)").fullmatch


@lru_cache(4096)  # the number of a record is verified, and then written
def _ark(number: str) -> str:
    return _ARK_DIGITS[sum(map(mul, f"cb{number}".encode().translate(_ARK_VALUES), count(1))) % 29]


def _modulo_11(digits: str) -> str:
    return "0123456789X"[-sum(map(mul, digits[::-1].encode().translate(_ARK_VALUES), count(2))) % 11]


def _iso_7064(digits: str) -> str:
    return "0123456789X"[(1 - 2 * int(digits, 13)) % 11]  # 13 is 2 modulo 11, so base 13 gives the weights 2^n


# For these the check character is the last one of the number. That of an ARK stands after it.
_FINAL_CHECKS: dict[str, Callable[[str], str]] = {"modulo-11": _modulo_11, "iso-7064": _iso_7064}


class Mistyped(Exception):
    """A number of a known agency that cannot be right. The argument is the agency's name."""


class Agencies:
    """The rows of mappings/agencies.toml."""

    def __init__(self, agencies: dict[str, Agency]) -> None:
        self.rows = agencies
        self._numbers = {key: re.compile(row.number, re.ASCII).fullmatch for key, row in agencies.items()}
        self._linking = [(key, self._numbers[key]) for key, row in agencies.items() if row.links]
        self._checks = {key: _FINAL_CHECKS[row.check] for key, row in agencies.items() if row.check in _FINAL_CHECKS}
        self._codes: dict[str, list[str]] = {}
        for key, row in agencies.items():
            for code in row.codes:
                self._codes.setdefault(code.lower(), []).append(key)
        # One expression for all forms; the outer bracket that matched tells the agency.
        self._brackets: dict[int | None, tuple[str, int, bool]] = {}
        alternatives, bracket = [], 1
        for key, row in agencies.items():
            for form in row.forms:
                inner = len(re.findall(r"\((?!\?)", re.sub(r"\\.|\[(?:\\.|[^]])+\]", "", form)))
                self._brackets[bracket] = (key, bracket + 1, inner > 1)
                alternatives.append(f"({form})")
                bracket += 1 + inner
        self._form = re.compile("|".join(alternatives) or "(?!)", re.ASCII | re.IGNORECASE).fullmatch

    def called(self, code: str) -> list[str]:
        """The agencies that a code such as `Abes` or `DLC` stands for."""
        return self._codes.get(code.lower(), [])

    def identify(self, text: str, code: str = "") -> AgencyNumber | None:
        """A number that tells its agency, or of a bare one of the agency that has this code."""
        text = text.replace(" ", "")
        if text[:1] == "(" and (bracketed := _BRACKETED(text)):
            code, text = bracketed.groups()
        keys = self.called(code) if code else ()
        for key in keys if text.isalnum() else ():  # one code may stand for many agencies
            if self._numbers[key](text):
                return self.number(key, text) if key in self._checks else AgencyNumber(key, text)
        if match := self._form(text):
            key, bracket, apart = self._brackets[match.lastindex]
            found = self.number(key, match[bracket])
            if apart and match[bracket + 1] and match[bracket + 1].lower() != self._check(key, match[bracket]):
                raise Mistyped(self.title(key))
            return found
        for key in keys:
            if number := self._canonical(key, text):
                return self.number(key, number)
        return None

    def number(self, key: str, text: str) -> AgencyNumber:
        """What must be a number of that agency."""
        number = text if self._numbers[key](text) else self._canonical(key, text)
        if not number or (key in self._checks and not self._sound(key, number)):
            raise Mistyped(self.title(key))
        return AgencyNumber(key, number)

    def fitting(self, number: str) -> str:
        """The agencies that a bare number in a link could belong to, each between blanks."""
        keys = ""
        for key, fits in self._linking:
            if fits(number) and (key not in self._checks or self._sound(key, number)):
                keys += f" {key} "
        return keys

    def addresses(self, value: AgencyNumber, agent: bool = False) -> tuple[str, str]:
        """The address of the agency's record, and its address for the thing itself; "" for one that it lacks.

        With `agent`, the thing is known to be a person, a body or a family.
        """
        key, number = value.agency, value.number
        if key not in self.rows:
            return number if key == ADDRESS else "", ""
        row = self.rows[key]
        thing = row.agent if agent and row.agent else row.thing
        both = f"{row.heading} {thing}".replace("{number}", number if number.isalnum() else quote(number, safe=""))
        if "{" in both:
            both = both.replace("{check}", self._check(key, number))
        if "{" in both:
            groups = "-".join([number[start : start + 4] for start in range(0, len(number), 4)])
            both = both.replace("{groups}", quote(groups, safe="")).replace(
                "{short}", quote(number.lstrip("0"), safe="")
            )
        heading, _, thing = both.partition(" ")
        return heading, thing

    def address(self, value: AgencyNumber) -> str:
        """That of the record, or of the thing where the agency only names things."""
        heading, thing = self.addresses(value)
        return heading or thing

    def has_address(self, value: AgencyNumber) -> bool:
        return value.agency == ADDRESS or value.agency in self.rows

    def title(self, key: str) -> str:
        return self.rows[key].name or key

    def _canonical(self, key: str, text: str) -> str:
        fits = self._numbers[key]
        text = text.replace(" ", "")
        return next(filter(fits, (text, text.upper(), text.lower(), text.upper().replace("-", ""))), "")

    def _sound(self, key: str, number: str) -> bool:
        return number[:-1].isdecimal() and self._checks[key](number[:-1]) == number[-1]

    def _check(self, key: str, number: str) -> str:
        return _ark(number) if self.rows[key].check == "ark" else number[-1].lower()
