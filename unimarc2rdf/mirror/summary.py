"""What a harvest did, in numbers, and its findings."""

from dataclasses import dataclass, field, fields
from typing import Any

from ..output.summary import FindingGroup


@dataclass
class HarvestSummary:
    """`read` counts what the source sent or listed. The others count each record once, however often it came."""

    source: str = ""
    read: int = 0
    added: int = 0
    changed: int = 0
    deleted: int = 0
    unchanged: int = 0
    older: int = 0  # left out, since the mirror has a newer version
    forgotten: int = 0  # erased, or left out because they were erased before
    rejected: int = 0
    records: int = 0  # in the mirror afterwards, the deleted ones too
    findings: list[FindingGroup] = field(default_factory=list)  # the gravest first

    @property
    def errors(self) -> int:
        return sum(group.count for group in self.findings if group.level == "error")

    @property
    def warnings(self) -> int:
        return sum(group.count for group in self.findings if group.level == "warning")

    def as_dict(self) -> dict[str, Any]:
        names = [one.name for one in fields(self) if one.name != "findings"]
        return {name: getattr(self, name) for name in (*names, "errors", "warnings")}
