"""What a deleted header of OAI-PMH deletes. It names an item of the repository, which need not be the 001."""

import html
import re
from dataclasses import dataclass

from ....findings import Finding
from ...record import Record
from ..base import Unreadable, excerpt

DELETED_LEADER = "00000dx   2200000   45  "

_NUMBERS = re.compile(
    r"<(?:[\w.-]+:)?identifier>([^<]*)<|<(?:[\w.-]+:)?controlfield\s+tag=[\"']001[\"']\s*>([^<]*)<", re.ASCII
)


@dataclass(frozen=True)
class Deletions:
    """`numbers` is the 001 of each item that the start of a file shows in full."""

    numbers: dict[str, str]

    @classmethod
    def of(cls, head: bytes) -> "Deletions":
        numbers, item = {}, ""
        if b"identifier>" in head:
            for identifier, number in _NUMBERS.findall(head.decode(errors="replace")):
                if item and number.strip():
                    numbers[item] = html.unescape(number).strip()
                item = html.unescape(identifier).strip()
        return cls(numbers)

    def record(self, item: str, findings: list[Finding]) -> Record:
        return Record(DELETED_LEADER, ["001"], [self._number(item, findings)])

    def _number(self, item: str, findings: list[Finding]) -> str:
        if item in self.numbers:
            return self.numbers[item]
        if not self.numbers and (guess := re.split("[:/]", item)[-1]):
            message = f"The deleted item {excerpt(item)} was taken to be the record whose 001 is {excerpt(guess)}."
            findings.append(Finding("deletion-unconfirmed", "warning", message))
            return guess
        prefixes = {known.removesuffix(n) if known.endswith(n) else None for known, n in self.numbers.items()}
        prefix = prefixes.pop() if len(prefixes) == 1 else None
        if prefix is not None and item.startswith(prefix) and item != prefix:
            return item.removeprefix(prefix)
        raise Unreadable(f"it deletes the item {excerpt(item)}, and nothing in the file tells which 001 that has")
