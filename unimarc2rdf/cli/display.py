"""The progress bar and the summary, both on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from ..findings import Finding
    from ..output.summary import FindingGroup, Summary

_WAYS = {
    "id": "by 001",
    "number": "by another number",
    "heading": "by heading",
    "agency": "to an agency's address",
    "absent-id": "to a placeholder by number",
    "absent-heading": "to a placeholder by heading",
}
_COLOURS = {"error": "red", "warning": "yellow", "info": None}


@contextmanager
def progress_bar(quiet: bool) -> Iterator[Callable[[str, int, int | None], None] | None]:
    """A `progress` for the library, or None unless someone is watching."""
    if quiet or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread, since workers are forked
    bars: dict[str, Any] = {}

    def show(stage: str, done: int, total: int | None) -> None:
        if stage not in bars:
            for bar in bars.values():
                bar.close()
            unit, layout = "B" if stage == "reading" else " records", "{desc}…" if stage == "linking" else None
            bars[stage] = tqdm(
                desc=stage.capitalize(), total=total, unit=unit, unit_scale=True, leave=False, bar_format=layout
            )
        bars[stage].update(done - bars[stage].n)

    try:
        yield show
    finally:
        for bar in bars.values():
            bar.close()


def printable(text: str) -> str:
    """Text of a record cannot steer the terminal."""
    return text if text.isprintable() else "".join(one if one.isprintable() else " " for one in text)


def place(finding: "Finding") -> str:
    """Where a finding is, as far as it says."""
    record = f"record {finding.record}" + (f" (001 {finding.id})" if finding.id else "") if finding.record else ""
    return ", ".join(filter(None, (finding.file, record, finding.tag and f"field {finding.tag}")))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _is_urgent(code: str) -> bool:
    from ..checks.codes import KINDS

    return code in KINDS and KINDS[code].urgent


def print_findings(groups: "list[FindingGroup]", quiet: bool) -> None:
    """Each kind with one example."""
    for group in groups:
        if not quiet or group.level == "error" or _is_urgent(group.code):
            level = click.style(group.level, fg=_COLOURS[group.level])
            where = place(group.example)
            click.echo(f"{level}: {group.code}" + (f" ({group.count:,} times)" if group.count > 1 else ""), err=True)
            click.echo(
                printable(f"  {where}: {group.example.message}" if where else f"  {group.example.message}"), err=True
            )


def print_summary(summary: "Summary", quiet: bool, *lines: str) -> None:
    """The findings, then the counts, then the command's own lines."""
    print_findings(summary.findings, quiet)
    if quiet:
        return
    for line in summary.account_lines():
        click.echo(printable(line), err=True)
    if summary.links:
        ways = [f"{summary.links[way]:,} {words}" for way, words in _WAYS.items() if summary.links[way]]
        click.echo(f"Links: {', '.join(ways)}", err=True)
    deleted = f" ({summary.deleted:,} as deleted)" if summary.deleted else ""
    counts = f"{summary.converted:,} converted{deleted}, {summary.replaced:,} replaced, {summary.rejected:,} rejected"
    click.echo(f"{counted(summary.read, 'record')} read: {counts}; {counted(summary.triples, 'triple')}", err=True)
    for line in lines:
        click.echo(line, err=True)


def exit_code(summary: "Summary", strict: bool) -> int:
    return int(bool(summary.rejected or summary.errors or (strict and summary.warnings)))
