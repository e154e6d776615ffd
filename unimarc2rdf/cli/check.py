"""`unimarc2rdf check`."""

import sys
from typing import Any

import click

from .display import print_summary, progress_bar
from .options import INPUT, RUN, given, own, shared

FORMATS = ["text", "json", "csv", "html"]


@click.command(short_help="Report what to fix before publishing.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("-o", "--output", metavar="OUT", help="Write the report here, not to standard output.")
@click.option(
    "--to", type=click.Choice(FORMATS), help="The kind of report.  [default: by the ending of OUT, else text]"
)
@click.option(
    "--ignore", metavar="CODE[:TAG]", multiple=True, help="Switch off a finding, or only in a field. Repeatable."
)
@click.option("--record-link", metavar="URL", help="Link each record to its editor, with {id} for its 001.")
@shared("--base-uri", "--language", *INPUT, *RUN)
def check(files: tuple[str, ...], output: str | None, **arguments: Any) -> None:
    """Check authority records against their format, against each other, and against IFLA's minimal level (MLAR).

    A FILE may be a folder, or - for standard input. Text and HTML group the findings; JSON and CSV list every one.

    \b
    Examples:
      unimarc2rdf check authorities.mrc
      unimarc2rdf check authorities.mrc --ignore indicator-invalid -o report.html

    \b
    Exit codes: 0 no errors; 1 errors were found; 2 not done.
    """
    from ..api.check import check as run
    from ..checks.reports import overview

    strict, quiet, configured, to = own(arguments | {"to": None}, "check", "strict", "quiet", "output", "to")
    output = output or _meant_for_a_report(configured, to)
    del arguments["strict"], arguments["quiet"]
    to_screen = output in (None, "-")
    with progress_bar(quiet) as progress:
        out = sys.stdout.buffer if to_screen else output
        summary = run(files, out, progress=progress, **given(arguments))
    if not to_screen or (arguments["to"] or to) in FORMATS[1:]:
        print_summary(summary, quiet=True)
        if not quiet:
            click.echo(
                f"{overview.records_read(summary)}: {overview.levels(summary)}.\n{overview.verdict(summary)}", err=True
            )
    sys.exit(int(bool(summary.errors or (strict and summary.warnings))))


def _meant_for_a_report(output: str | None, to: str | None) -> str | None:
    """The `output` of a config file may be the dump of `convert`, which a report must not replace."""
    from ..checks.reports import ENDINGS
    from ..output.files import ending

    return output if output and (to in FORMATS if to else ending(output) in ENDINGS) else None
