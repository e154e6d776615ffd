"""The report for a terminal. The verdict comes last, where it stays in sight."""

from collections.abc import Iterator
from typing import BinaryIO

from ..survey import CheckSummary
from . import overview
from .overview import Line, Outcome, Section, number, share

LINES_OF_A_KIND = 10
EXAMPLES_OF_A_LINE = 3


def write_text(file: BinaryIO, outcome: Outcome) -> None:
    summary = outcome.summary
    blocks = [list(_section(section)) for section in overview.sections(outcome, LINES_OF_A_KIND, EXAMPLES_OF_A_LINE)]
    charts = [
        f"{name}: {'; '.join(f'{label} {count:,}' for label, count in bars)}"
        for name, bars in overview.charts(summary).items()
    ]
    ending = f"{overview.title(outcome)}: {overview.records_read(summary)}: {overview.levels(summary)}."
    blocks += [
        list(_mlar(summary)) if summary.mlar.records else [],
        charts + overview.remarks(summary),
        [ending, overview.verdict(summary)],
    ]
    file.write("\n".join("".join(f"{line}\n" for line in block) for block in blocks if block).encode())


def _section(section: Section) -> Iterator[str]:
    group = section.group
    yield f"{group.level}: {group.code} ({group.count:,})"
    for line in section.lines:
        yield from _line(line)
    if section.omitted:
        yield f"  … and {section.omitted:,} more. --to csv lists them all."


def _line(line: Line) -> Iterator[str]:
    yield f"  {line.fields}: {line.message}" if line.tags else f"  {line.message}"
    if line.records > len(line.examples):
        yield f"      in {number(line.records, 'record')}, such as {', '.join(one.where for one in line.examples)}"
    else:
        yield from (
            f"      {': '.join(filter(None, (place.where, place.heading)))}" for place in line.examples if place.where
        )


def _mlar(summary: CheckSummary) -> Iterator[str]:
    for mandatory, title in ((True, "MLAR, mandatory"), (False, "MLAR, mandatory if it applies")):
        yield title
        for one in summary.mlar.elements:
            if one.mandatory == mandatory:
                counts = f"{one.present:,} of {one.applies:,} {share(one.present, one.applies):>5}"
                place = overview.held_in(summary, one.element)
                yield f"  {one.name:<26}{counts if one.applies else 'does not apply':>28}  {place}"
