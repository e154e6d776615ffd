"""What a run did, in numbers, and its findings."""

import heapq
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from typing import Any

from ..findings import Finding, Level

_SEVERITY = {"error": 0, "warning": 1, "info": 2}


@dataclass
class FindingGroup:
    """The findings of one kind, and the first of them."""

    code: str
    level: Level
    count: int
    example: Finding


@dataclass
class Summary:
    """`read` is the sum of `converted`, `replaced` and `rejected`. Deleted records are among the converted."""

    read: int = 0
    converted: int = 0
    replaced: int = 0
    rejected: int = 0
    deleted: int = 0
    triples: int = 0
    links: Counter[str] = field(default_factory=Counter)  # by the way that their target was found
    uncovered: Counter[str] = field(default_factory=Counter)  # fields that no rule covers, by tag
    findings: list[FindingGroup] = field(default_factory=list)  # the gravest first

    def count(self, level: Level) -> int:
        return sum(group.count for group in self.findings if group.level == level)

    @property
    def errors(self) -> int:
        return self.count("error")

    @property
    def warnings(self) -> int:
        return self.count("warning")

    def as_dict(self) -> dict[str, Any]:
        counts = ("read", "converted", "replaced", "rejected", "deleted", "triples", "errors", "warnings")
        return {name: getattr(self, name) for name in counts} | {
            "links": dict(sorted(self.links.items())),
            "uncovered": dict(sorted(self.uncovered.items())),
        }


class FindingLog:
    """Groups findings by kind as they come. With `keep`, it also holds every one of them, on disk."""

    def __init__(self, keep: bool) -> None:
        self._groups: dict[str, FindingGroup] = {}
        self._ignored: frozenset[str] = frozenset()
        self._db = sqlite3.connect("", check_same_thread=False) if keep else None
        if self._db:
            self._db.executescript(
                "PRAGMA journal_mode = OFF; CREATE TABLE findings (source, code, level, message, tag, id, record, file)"
            )

    def close(self) -> None:
        if self._db:
            self._db.close()

    def ignore(self, codes: Collection[str]) -> None:
        """Forget the findings of these kinds, and take no more of them."""
        self._ignored = frozenset(codes)
        for code in codes:
            if self._groups.pop(code, None) and self._db:
                self._db.execute("DELETE FROM findings WHERE code = ?", (code,))

    def add(self, findings: Iterable[Finding], source: int = -1) -> None:
        """`source` counts the files of the run; findings about the run as a whole come before all of them."""
        findings = [finding for finding in findings if finding.code not in self._ignored]
        for finding in findings:
            if group := self._groups.get(finding.code):
                group.count += 1
            else:
                self._groups[finding.code] = FindingGroup(finding.code, finding.level, 1, finding)
        if self._db:
            self._db.executemany("INSERT INTO findings VALUES (?,?,?,?,?,?,?,?)", [(source, *one) for one in findings])

    def groups(self) -> list[FindingGroup]:
        return sorted(self._groups.values(), key=lambda group: (_SEVERITY[group.level], -group.count, group.code))

    def commonest(self, limit: int) -> Iterator[tuple[str, str]]:
        """For each code, the messages that were kept most often, and of equals the earliest."""
        query = (
            "SELECT code, -count(*), min((source << 40) + coalesce(record, 0)), message FROM findings GROUP BY 1, 4"
            " ORDER BY 1, 4"
        )
        for code, rows in groupby(self._db.execute(query) if self._db else (), itemgetter(0)):
            yield from ((code, row[-1]) for row in heapq.nsmallest(limit, rows))

    def with_sources(self) -> Iterator[tuple[int, Finding]]:
        """Every finding that was kept, in the order of the input."""
        for row in self._db.execute("SELECT * FROM findings ORDER BY source, record, rowid") if self._db else ():
            yield row[0], Finding._make(row[1:])

    def __iter__(self) -> Iterator[Finding]:
        return map(itemgetter(1), self.with_sources())
