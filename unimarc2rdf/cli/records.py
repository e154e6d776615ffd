"""`unimarc2rdf records`: show records, or rewrite them in another form."""

import sys
from collections import Counter
from contextlib import ExitStack
from typing import TYPE_CHECKING

import click

from .display import counted, place, printable
from .options import shared

if TYPE_CHECKING:
    from ..api.records import Outcome
    from ..findings import Finding

ENDINGS = {
    ".mrc": "iso2709",
    ".marc": "iso2709",
    ".iso": "iso2709",
    ".xml": "marcxml",
    ".json": "json",
    ".jsonl": "jsonl",
}
SHOWN_OF_A_KIND = 5


@click.command(short_help="Show records, or rewrite them in another form.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output.")
@click.option(
    "--to",
    type=click.Choice(["line", "iso2709", "marcxml", "json", "jsonl"]),
    help="The form to write. By default the ending of OUT tells it (.mrc .xml .json .jsonl), else line.",
)
@click.option("--id", "ids", metavar="ID", multiple=True, help="Only the record with this 001. May be repeated.")
@shared("--encoding", "--rejects", "--strict", "--quiet")
def records(
    files: tuple[str, ...],
    output: str | None,
    to: str | None,
    ids: tuple[str, ...],
    encoding: str | None,
    rejects: str | None,
    strict: bool | None,
    quiet: bool | None,
) -> None:
    """Show records, or rewrite them in UTF-8 and in another form.

    FILE is any input that convert reads: a file, an archive, a folder, or - for standard input.

    \b
    Examples:
      unimarc2rdf records authorities.mrc --id 027253139
      unimarc2rdf records legacy.mrc -o utf8.xml
    """
    from ..api.records import rewrite
    from ..output.files import ending, misleading_ending, refuse_overlap, whole_file

    output = None if output == "-" else output
    refuse_overlap([output, rejects], files)
    kinds: Counter[tuple[str, str]] = Counter()

    def show(finding: "Finding") -> None:
        kinds[finding.level, finding.code] += 1
        if kinds[finding.level, finding.code] <= SHOWN_OF_A_KIND and (finding.level == "error" or not quiet):
            parts = (finding.level, finding.code, place(finding), finding.message)
            click.echo(printable(": ".join(filter(None, parts))), err=True)

    with ExitStack() as stack:
        kept = stack.enter_context(whole_file(rejects)) if rejects else None
        out = stack.enter_context(whole_file(output)) if output else sys.stdout.buffer
        form = to or ENDINGS.get(ending(output or ""), "line")
        for finding in misleading_ending(None if to else output, "the line form", ENDINGS):
            show(finding)
        outcome = rewrite(files, out, form, ids=ids, encoding=encoding, rejects=kept, on_finding=show)
        out.flush()
    if not quiet:
        _summarize(outcome, kinds)
    if any(level == "error" or (strict and level == "warning") for level, _ in kinds):
        sys.exit(1)


def _summarize(outcome: "Outcome", kinds: Counter[tuple[str, str]]) -> None:
    for (level, code), count in kinds.items():
        if count > SHOWN_OF_A_KIND:
            click.echo(f"{level} {code}: {count - SHOWN_OF_A_KIND:,} more", err=True)
    click.echo(
        f"{counted(outcome.read, 'record')} read: {outcome.written:,} written, {outcome.rejected:,} rejected", err=True
    )
