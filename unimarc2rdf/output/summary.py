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
from ..model import Account

_SEVERITY = {"error": 0, "warning": 1, "info": 2}


@dataclass
class FindingGroup:
    """The findings of one kind, and the first of them."""

    code: str
    level: Level
    count: int
    example: Finding


@dataclass
class Summary(Account):
    """`read` is the sum of `converted`, `replaced` and `rejected`. Deleted records are among the converted."""

    read: int = 0
    converted: int = 0
    replaced: int = 0
    rejected: int = 0
    deleted: int = 0
    triples: int = 0
    links: Counter[str] = field(default_factory=Counter)  # by the way that their target was found
    findings: list[FindingGroup] = field(default_factory=list)  # the gravest first

    def count(self, level: Level) -> int:
        return sum(group.count for group in self.findings if group.level == level)

    @property
    def errors(self) -> int:
        return self.count("error")

    @property
    def warnings(self) -> int:
        return self.count("warning")

    def account_lines(self) -> Iterator[str]:
        """The conventions, all that is uncovered, and the most of what is withheld, for people to read."""
        for words, counts, most in (
            ("Conventions, with their records", self.conventions, 30),
            ("Fields and subfields that no rule covers", self.uncovered, 30),
            ("Withheld by a rule (the JSON report says why)", self.withheld, 5),
        ):
            listed = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
            more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
            if listed:
                yield f"{words}: {', '.join([f'{key} ({count:,})' for key, count in listed[:most]])}{more}"

    def as_dict(self) -> dict[str, Any]:
        counts = ("read", "converted", "replaced", "rejected", "deleted", "triples", "errors", "warnings")
        tallies = ("links", "conventions", "uncovered", "withheld", "reasons")
        return {name: getattr(self, name) for name in counts} | {
            name: dict(sorted(getattr(self, name).items())) for name in tallies
        }


class FindingLog:
    """Groups findings by kind as they come. With `keep`, it also holds every one of them, on disk."""

    def __init__(self, keep: bool) -> None:
        self._groups: dict[str, FindingGroup] = {}
        self._ignored: frozenset[str] = frozenset()
        self.first_error: Finding | None = None  # even if it is ignored
        self._db = sqlite3.connect("", check_same_thread=False) if keep else None
        if self._db:
            self._db.executescript(
                "PRAGMA journal_mode = OFF; CREATE TABLE findings (source, code, level, message, tag, id, record, file)"
            )

    def close(self) -> None:
        if self._db:
            self._db.close()

    def ignore(self, codes: Collection[str]) -> None:
        """Take no more findings of these kinds: "CODE", or "CODE:TAG" for those of a field or a block such as 5--."""
        self._ignored = frozenset(codes)

    def is_ignored(self, code: str, tag: str | None) -> bool:
        narrow = (f"{code}:{tag}", f"{code}:{tag[:2]}-", f"{code}:{tag[0]}--") if tag else ()
        return code in self._ignored or not self._ignored.isdisjoint(narrow)

    def add(self, findings: Iterable[Finding], source: int = -1) -> None:
        """`source` counts the files of the run; findings about the run as a whole come before all of them."""
        findings = list(findings)
        if not self.first_error:
            self.first_error = next((finding for finding in findings if finding.level == "error"), None)
        if self._ignored:
            findings = [finding for finding in findings if not self.is_ignored(finding.code, finding.tag)]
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
