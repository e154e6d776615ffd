"""What people are shown: findings by kind, those with the same words as one line, and no more than can be read."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote

from ...dialects.text import clean
from ...findings import Finding
from ...output.summary import FindingGroup, FindingLog
from ..codes import KINDS
from ..mlar import ELEMENTS
from ..survey import LINK_HEALTH, CheckSummary

_FORMATS = {"unimarc": "UNIMARC", "marc21": "MARC 21", "intermarc": "INTERMARC"}
_BARS = 8
_TAGS = 8


class Outcome(NamedTuple):
    summary: CheckSummary
    findings: FindingLog
    files: list[str]
    heading: Callable[[int, Finding], str]  # of the record that a finding is in, given its source
    record_link: str = ""  # the address of a record's editor, with {id}

    def link(self, finding: Finding) -> str:
        return self.record_link.replace("{id}", quote(finding.id, safe="")) if finding.id else ""


class Place(NamedTuple):
    where: str
    heading: str
    link: str


@dataclass
class Line:
    """The findings of one kind that have the same message."""

    message: str
    findings: int = 0
    records: int = 0
    tags: set[str] = field(default_factory=set)
    examples: list[Place] = field(default_factory=list)
    last: tuple[int, int | None] | None = None

    @property
    def fields(self) -> str:
        tags = sorted(self.tags)
        return ", ".join(tags[:_TAGS]) + (" and others" if len(tags) > _TAGS else "")


class Section(NamedTuple):
    group: FindingGroup
    description: str
    lines: list[Line]

    @property
    def omitted(self) -> int:
        return self.group.count - sum(line.findings for line in self.lines)


def sections(outcome: Outcome, lines_of_a_kind: int, examples_of_a_line: int) -> list[Section]:
    lines = {(code, text): Line(short(text, 600)) for code, text in outcome.findings.commonest(lines_of_a_kind)}
    for source, finding in outcome.findings.with_sources():
        if line := lines.get((finding.code, finding.message)):
            line.findings += 1
            if finding.tag and finding.tag not in line.tags:
                line.tags.add(clean(finding.tag))
            if line.last != (source, finding.record):
                line.last, line.records = (source, finding.record), line.records + 1
                if len(line.examples) < examples_of_a_line:
                    line.examples.append(_place(outcome, source, finding))
    return [
        Section(
            group,
            KINDS[group.code].description.replace("`", "").split(". ")[0].rstrip(".") if group.code in KINDS else "",
            [line for (code, _), line in lines.items() if code == group.code],
        )
        for group in outcome.summary.findings
    ]


def _place(outcome: Outcome, source: int, finding: Finding) -> Place:
    parts = [
        finding.file if len(outcome.files) > 1 or not finding.record else None,
        f"record {finding.record}" if finding.record else None,
    ]
    where = ", ".join(short(part, 120) for part in parts if part)
    if finding.id:
        where += f" (001 {short(finding.id, 60)})"
    return Place(where, short(outcome.heading(source, finding), 80), outcome.link(finding))


def short(text: str, length: int) -> str:
    """On one line, and without what could steer a terminal or turn the direction of the words after it."""
    text = "".join(filter(str.isprintable, clean(text[: 2 * length])))
    return text if len(text) <= length else text[: length - 1] + "…"


def number(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def share(part: int, whole: int) -> str:
    """100% only for all, and 0% only for none."""
    if not whole:
        return "-"
    return f"{min(max(round(100 * part / whole), min(part, 1)), 99 + (part == whole))}%"


def title(outcome: Outcome) -> str:
    names = [short(name, 120) for name in outcome.files[:3]]
    return ", ".join(names) + (f" and {len(outcome.files) - 3:,} more" if len(outcome.files) > 3 else "")


def records_read(summary: CheckSummary) -> str:
    parts = [f"{count:,} {_FORMATS[format]}" for format, count in summary.formats.most_common()]
    parts += [f"{getattr(summary, fate):,} {fate}" for fate in ("replaced", "rejected") if getattr(summary, fate)]
    return f"{number(summary.read, 'record')} read ({', '.join(parts)})"


def levels(summary: CheckSummary) -> str:
    counts = ((summary.errors, "error"), (summary.warnings, "warning"), (summary.count("info"), "notice"))
    return ", ".join(number(*count) for count in counts)


def verdict(summary: CheckSummary) -> str:
    mlar = summary.mlar
    if not mlar.records:
        return "MLAR does not apply: every record is deleted."
    return f"MLAR is {'met' if mlar.met else 'not met'}. Records with every mandatory element: " + (
        f"{mlar.complete:,} of {mlar.records:,}."
    )


def held_in(summary: CheckSummary, element: str) -> str:
    """Where the formats of this input have an element of MLAR."""
    return "; ".join(
        getattr(ELEMENTS[element], format) or f"none in {_FORMATS[format]}" for format in sorted(summary.formats)[::-1]
    )


def charts(summary: CheckSummary) -> dict[str, list[tuple[str, int]]]:
    """Each chart that has something to show, with its bars."""
    found = {
        "Record types": _bars(summary.types, {}),
        "Languages": _bars(summary.languages, {"und": "undetermined"}),
        "Scripts": _bars(summary.scripts, {"Zyyy": "no letters"}),
        "Links": [(words, summary.link_health[key]) for key, words in LINK_HEALTH.items() if summary.link_health[key]],
    }
    return {name: bars for name, bars in found.items() if bars}


def _bars(counts: Counter[str], names: dict[str, str]) -> list[tuple[str, int]]:
    bars = [(names.get(key, key), count) for key, count in sorted(counts.items(), key=lambda bar: (-bar[1], bar[0]))]
    if len(bars) <= _BARS:
        return bars
    rest = bars[_BARS - 1 :]
    return [*bars[: _BARS - 1], (f"{len(rest)} others", sum(count for _, count in rest))]


def remarks(summary: CheckSummary) -> list[str]:
    """What was not judged."""
    said = [short(line, 1000) + "." for line in summary.account_lines()]
    return said + ([f"Switched off: {', '.join(summary.ignored)}."] if summary.ignored else [])
