"""`unimarc2rdf serve`."""

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click

from .display import print_summary, progress_bar
from .options import INPUT, MODEL, given, own, shared

if TYPE_CHECKING:
    from ..output.summary import Summary

# A store is served as it was pushed, so these could not do what they say.


@click.command(short_help="Serve authority records as a site, with search and SPARQL.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--store", metavar="DIR", help="Serve what push --store keeps there, and follow its changes.")
@click.option("--graph", metavar="IRI", help="The graph to serve, if the store has several.")
@click.option("--host", metavar="HOST", help="The address to listen on.  [default: 127.0.0.1]")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes any free one.  [default: 8000]")
@click.option("--query-timeout", type=float, metavar="SECONDS", help="Stop a SPARQL query after this.  [default: 30]")
@click.option("--query-rows", type=int, metavar="N", help="Stop a SPARQL query that gives more.  [default: 10000]")
@click.option("--catalogue-link", metavar="URL", help="Link each entry to its titles; {id} stands for the 001.")
@click.option("--theme", metavar="DIR", help="A folder with your own languages, styles and logo.")
@shared(*MODEL, *INPUT, "--report", "--rejects", "--jobs", "--quiet")
def serve(files: tuple[str, ...], **arguments: Any) -> None:
    """Serve authority records, so that their addresses answer.

    Each record gets a page and its RDF at the path of its address. The site also has /search, /sparql, downloads,
    /reconcile for OpenRefine, and the API of Skosmos at /rest/v1/.

    \b
    Examples:
      unimarc2rdf serve authorities.mrc
      unimarc2rdf serve --store /var/lib/authorities --port 8080
    """
    if files and arguments["store"]:
        raise click.UsageError("Give files or --store, not both. To add files to a store, use push --store.")
    from ..api.serve import serve as run

    (quiet,) = own(arguments, "serve", "quiet")
    with ExitStack() as bar:

        def converted(summary: "Summary") -> None:
            bar.close()
            print_summary(summary, quiet)

        def tell(news: str, trouble: bool) -> None:
            if trouble or not quiet:
                click.echo(news, err=True)

        progress = bar.enter_context(progress_bar(quiet))
        run(files, converted=converted, tell=tell, progress=progress, **given(arguments))
