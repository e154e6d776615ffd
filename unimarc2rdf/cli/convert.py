"""`unimarc2rdf convert`."""

import sys
from typing import Any

import click

from .display import exit_code, print_summary, progress_bar
from .options import INPUT, MODEL, RUN, given, own, shared

FORMATS = ["turtle", "jsonld", "ntriples", "nquads", "trig", "rdfxml"]


@click.command(short_help="Write authority records as RDF.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output. A last .gz compresses.")
@click.option("--to", type=click.Choice(FORMATS), help="The syntax.  [default: by the ending of OUT, else turtle]")
@click.option("--graph", metavar="IRI", help="The named graph of nquads, trig or jsonld.")
@shared(*MODEL, *INPUT, *RUN)
def convert(files: tuple[str, ...], **arguments: Any) -> None:
    """Write authority records as SKOS and RDA.

    A FILE may be a folder, or - for standard input. Its form and character set are told from its content.
    Of two records with one 001 the later wins, so update files go after the full file.

    \b
    Example:
      unimarc2rdf convert authorities.mrc --base-uri https://data.example.org/authority/ -o out.ttl

    \b
    Exit codes: 0 done; 1 done, but records were rejected; 2 not done.
    """
    from ..api.convert import convert as run

    output, strict, quiet = own(arguments, "convert", "output", "strict", "quiet")
    to_terminal = output in (None, "-") and sys.stdout.isatty()
    with progress_bar(quiet or to_terminal) as progress:
        out = sys.stdout.buffer if output in (None, "-") else output
        summary = run(files, out, progress=progress, **given(arguments))
    print_summary(summary, quiet)
    sys.exit(exit_code(summary, strict))
