"""`unimarc2rdf push`."""

import os
import sys
from typing import TYPE_CHECKING, Any

import click

from .display import counted, exit_code, print_summary, progress_bar
from .options import INPUT, MODEL, RUN, given, own, shared

if TYPE_CHECKING:
    from ..stores.job import PushSummary

_FLAG: dict[str, Any] = {"is_flag": True, "default": None}


@click.command(short_help="Bring a triple store in line with the records.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--endpoint", metavar="URL", help="The SPARQL query service of the store.")
@click.option("--update-endpoint", metavar="URL", help="Its update service.  [default: the endpoint]")
@click.option("--user", metavar="NAME", help="Log in, with UNIMARC2RDF_PASSWORD or a prompt.")
@click.option("--timeout", type=float, metavar="SECONDS", help="How long to wait for an answer.  [default: 120]")
@click.option("--store", metavar="DIR", help="An embedded store in this folder, instead of an endpoint.")
@click.option("--graph", metavar="IRI", help="The named graph.  [default: the scheme's address]")
@click.option("--prune/--no-prune", **_FLAG, help="Remove the records that the input lacks.  [default: for mirrors]")
@click.option("--force", **_FLAG, help="Prune even more than a fifth of the records.")
@click.option("--replace", **_FLAG, help="Build the graph anew beside the old one, and swap it in.")
@click.option("--drop", **_FLAG, help="Remove the graph and its digests. Takes no FILE.")
@click.option("--dry-run", **_FLAG, help="Say what would be added, changed and removed, and write nothing.")
@shared(*MODEL, *INPUT, *RUN)
def push(files: tuple[str, ...], **arguments: Any) -> None:
    """Make a named graph equal to what convert writes, sending only what changed.

    Give the full file, and any update files after it. Records that the input lacks stay unless --prune or
    --replace is given, or the input is a mirror. A push that was stopped is finished by running it again.
    For a bearer login, set UNIMARC2RDF_TOKEN.

    \b
    Examples:
      unimarc2rdf push authorities.mrc --base-uri https://data.example.org/authority/ --store site
      unimarc2rdf push authorities.mrc --config library.toml --prune \\
          --endpoint http://localhost:7878/query --update-endpoint http://localhost:7878/update

    \b
    Exit codes: 0 done, and the graph is whole; 1 likewise, but records were rejected; 2 not done.
    """
    from ..api.push import push as run

    user, drop = own(dict(arguments), "push", "user", "drop")
    strict, quiet = own(arguments, "push", "strict", "quiet")
    has_secret = "UNIMARC2RDF_PASSWORD" in os.environ or os.environ.get("UNIMARC2RDF_TOKEN")
    if user and not has_secret and not arguments["store"] and sys.stdin and sys.stdin.isatty():
        arguments["password"] = click.prompt(f"Password for {user}", hide_input=True, err=True)
    with progress_bar(quiet) as progress:
        summary = run(files, progress=progress, **given(arguments))
    if not drop:
        print_summary(summary, quiet, *_lines(summary))
    elif not quiet:
        start = "Dry run, would drop" if summary.dry_run else "Dropped"
        click.echo(f"{start} {summary.graph}: {counted(summary.removed, 'record')}", err=True)
    sys.exit(exit_code(summary, strict))


def _lines(summary: "PushSummary") -> list[str]:
    lines = []
    counts = {name: getattr(summary, name) for name in ("added", "changed", "unchanged", "removed")}
    if summary.dry_run:
        for name, addresses in summary.examples.items():
            lines += [f"Would be {name}: {address}" for address in addresses]
            if more := counts[name] - len(addresses):
                lines.append(f"  and {more:,} more")
    start = "Dry run, nothing written to" if summary.dry_run else "Pushed to"
    lines.append(f"{start} {summary.graph}: " + ", ".join(f"{count:,} {name}" for name, count in counts.items()))
    if summary.kept:
        lines.append(f"Kept {summary.kept:,} that the input lacks. If it is the full file, --prune removes them.")
    return lines
