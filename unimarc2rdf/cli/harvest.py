"""`unimarc2rdf harvest`."""

import os
import sys
from typing import TYPE_CHECKING, Any

import click

from .display import counted, print_findings, printable, progress_bar
from .options import given, own, shared

if TYPE_CHECKING:
    from ..mirror.summary import HarvestSummary

_FLAG: dict[str, Any] = {"is_flag": True, "default": None}


@click.command(short_help="Keep a mirror of the catalogue's authority records.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--mirror", metavar="DIR", help="The folder that holds the records.")
@click.option("--oai", metavar="URL", help="Fetch by OAI-PMH.")
@click.option("--prefix", metavar="NAME", help="Its metadataPrefix, such as marcxml.")
@click.option("--set", metavar="NAME", help="Its set.")
@click.option("--window", type=int, metavar="DAYS", help="Ask it for at most so many days at a time.")
@click.option("--since", metavar="DATE", help="Ask it for changes from this date on, if the mirror's is not earlier.")
@click.option("--sru", metavar="URL", help="Fetch by SRU.")
@click.option("--query", metavar="CQL", help="Its query.")
@click.option("--schema", metavar="NAME", help="Its recordSchema.  [default: marcxml]")
@click.option("--koha", metavar="URL", help="Fetch from the REST API of this Koha.")
@click.option("--client-id", metavar="ID", help="Log in to it by OAuth2; the secret is given as a password is.")
@click.option("--user", metavar="NAME", help="Log in, with UNIMARC2RDF_HARVEST_PASSWORD or a prompt.")
@click.option("--timeout", type=float, metavar="SECONDS", help="How long to wait for an answer.  [default: 120]")
@click.option("--complete/--no-complete", **_FLAG, help="The source is the whole file: what it lacks is deleted.")
@click.option("--force", **_FLAG, help="Delete even more than a fifth of the records.")
@click.option("--forget", metavar="ID", multiple=True, help="Erase the record with this 001 for good. Repeatable.")
@shared("--encoding", "--config", "--report", "--rejects", "--strict", "--quiet")
def harvest(files: tuple[str, ...], **arguments: Any) -> None:
    """Bring a mirror up to date, which convert, check, push and serve then take as their FILE.

    The source is a service, or files, which may be the addresses of dumps. The mirror remembers it. A deleted record
    keeps its last heading, and is published as deprecated. A harvest that was stopped is finished by running it
    again. For a bearer login, set UNIMARC2RDF_HARVEST_TOKEN.

    \b
    Examples:
      unimarc2rdf harvest --mirror mirror --oai https://catalogue.example.org/oai --prefix marcxml
      unimarc2rdf harvest --mirror mirror
      unimarc2rdf harvest --mirror mirror --complete export.mrc

    \b
    Exit codes: 0 done; 1 done, but records were rejected; 2 not done.
    """
    from ..api.harvest import harvest as run

    is_typed = files or any(arguments[name] for name in ("oai", "sru", "koha", "user", "client_id", "forget"))
    logins = own(arguments | {"config": None} if is_typed else dict(arguments), "harvest", "user", "client_id")
    strict, quiet = own(arguments, "harvest", "strict", "quiet")
    name = next(filter(None, logins), None)
    if name and "UNIMARC2RDF_HARVEST_PASSWORD" not in os.environ and sys.stdin and sys.stdin.isatty():
        arguments["password"] = click.prompt(f"Password for {name}", hide_input=True, err=True)
    with progress_bar(quiet) as progress:
        summary = run(files, progress=progress, **given(arguments))
    _print(summary, quiet)
    sys.exit(int(bool(summary.errors or (strict and summary.warnings))))


def _print(summary: "HarvestSummary", quiet: bool) -> None:
    print_findings(summary.findings, quiet)
    if quiet:
        return
    names = ["added", "changed", "deleted", "unchanged"]
    names += [name for name in ("older", "forgotten", "rejected") if getattr(summary, name)]
    counts = ", ".join(f"{getattr(summary, name):,} {name}" for name in names)
    done = (
        f"Harvested {summary.source}: {counts}" if summary.source else f"Erased {counted(summary.forgotten, 'record')}"
    )
    click.echo(printable(f"{done}. The mirror has {counted(summary.records, 'record')}."), err=True)
