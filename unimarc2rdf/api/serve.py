"""From files, or from a store that `push` keeps, to a site."""

import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import pyoxigraph
from msgspec import structs

from ..checks.reports.spreadsheet import as_cell
from ..dialects import check_uses
from ..dialects.languages import Languages
from ..errors import ConfigError, OutputError, StoreError
from ..mapping import load_mapping
from ..mapping.addresses import DEFAULT_BASE, Addresses, is_iri, link_template
from ..output.files import refuse_overlap
from ..output.summary import Summary
from ..run.pipeline import Progress
from ..settings.options import Arguments, Options, StrPath, settle
from ..stores.embedded import open_snapshot
from ..web.graph import Source
from .convert import convert

if TYPE_CHECKING:
    from ..web.editions import Publication, Teller

QUERY_SECONDS, QUERY_ROWS = 30, 10_000
_FOR_FILES = ("profile", "script_tags", "include_private", "marc", "encoding", "report", "rejects")
_EXTRA = ("babel", "starlette", "uvicorn")


def serve(
    paths: Sequence[StrPath],
    *,
    converted: Callable[[Summary], None],
    tell: "Teller",
    progress: Progress | None = None,
    store: StrPath | None = None,
    graph: str | None = None,
    host: str | None = None,
    port: int | None = None,
    query_timeout: float | None = None,
    query_rows: int | None = None,
    catalogue_link: str | None = None,
    theme: StrPath | None = None,
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    **options: Unpack[Arguments],
) -> None:
    """Serve the records of `paths`, or without them the store, until the process is told to stop.

    `converted` gets the summary of the files, and `tell` what the person who runs the site should know.
    """
    if not all(map(find_spec, _EXTRA)):
        raise ConfigError('serve needs the "serve" extra. In the folder of the source, run: pip install ".[serve]"')
    from ..web.editions import Editions
    from ..web.pages.theme import Theme
    from ..web.pages.vocabulary import Vocabulary
    from ..web.server import listen, run
    from ..web.visit import Site

    given = {"store": store, "graph": graph, "host": host, "port": port, "report": report, "rejects": rejects}
    own = {"query_timeout": query_timeout, "query_rows": query_rows, "catalogue_link": catalogue_link, "theme": theme}
    chosen, settings = settle({**given, **own, **options}, "serve")
    seconds, rows = settings.get("query_timeout", QUERY_SECONDS), settings.get("query_rows", QUERY_ROWS)
    if not (0 < seconds <= 86_400 and 0 < rows <= 10**9):
        raise ConfigError("query-timeout must be above 0 and at most 86400, and query-rows from 1 to 1000000000.")
    if not paths and "store" not in settings and "mirror" in settings:
        paths = [settings["mirror"]]
    if not paths and "store" not in settings:
        raise ConfigError("Give the files to serve, or --store with a folder that `push --store` has filled.")
    if not paths and (needless := [name for name in _FOR_FILES if {**given, **options}.get(name) is not None]):
        raise ConfigError(f"--{needless[0].replace('_', '-')} is for files. A store is served as it was pushed.")
    refuse_overlap([settings.get("report"), settings.get("rejects")], filter(None, [options.get("config")]))
    mapping = load_mapping(chosen.mapping, check_uses, chosen.convention)
    languages = Languages(mapping.languages, always_script=False)
    link = link_template("catalogue-link", settings.get("catalogue_link"))
    site = Site(Vocabulary(mapping), languages.scripts.of, as_cell, seconds, rows, Theme(settings.get("theme")), link)
    for warning in site.theme.warnings:
        tell(warning, True)
    with ExitStack() as stack:
        # A port that is taken is found out before the long work, not after it.
        listener = stack.enter_context(listen(settings.get("host") or "127.0.0.1", settings.get("port", 8000)))
        if paths:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="unimarc2rdf-")))
            opener = partial(_fixed, _filled(folder, paths, chosen, settings, progress, converted))
        else:
            opener = partial(_newest, settings["store"], settings.get("graph"), chosen.base_uri)
        language = languages.language(chosen.language or "") or ""
        editions = stack.enter_context(closing(Editions(opener, mapping, language, tell)))
        host, port = listener.getsockname()[:2]
        address = f"http://{f'[{host}]' if ':' in str(host) else host}:{port}/"
        run(listener, site, editions, partial(tell, f"Serving at {address} until you press Ctrl-C.", False))


def _filled(
    folder: Path,
    paths: Sequence[StrPath],
    options: Options,
    settings: dict[str, Any],
    progress: Progress | None,
    converted: Callable[[Summary], None],
) -> Source:
    """A store in `folder` that holds what `convert` makes of the files."""
    dump, outputs = folder / "dump.nt", {name: settings.get(name) for name in ("report", "rejects")}
    graph = settings.get("graph") or Addresses(options.base_uri or DEFAULT_BASE).scheme
    if not is_iri(graph):
        raise ConfigError(f"The graph {graph!r} is not an absolute address.")
    converted(convert(paths, dump, progress=progress, **outputs, **structs.asdict(options)))
    try:
        store = pyoxigraph.Store(str(folder / "store"))
        store.bulk_load(path=dump, to_graph=pyoxigraph.NamedNode(graph))
        store.flush()
    except OSError as error:
        raise OutputError(f"Cannot write a temporary store: {error}. Set TMPDIR to a folder with more room.") from error
    dump.unlink()
    return Source(str(folder / "store"), graph)


def _fixed(source: Source, stack: ExitStack) -> "Publication":
    from ..web.editions import Publication

    return Publication(source, Path(source.folder).parent, lambda: False)


def _newest(folder: StrPath, graph: str | None, base: str | None, stack: ExitStack) -> "Publication":
    from ..web.editions import Publication

    snapshot = stack.enter_context(open_snapshot(folder))
    scheme = Addresses(base).scheme if base else None
    fitting = [name for name, own in snapshot.graphs.items() if (name == graph if graph else scheme in (None, own))]
    if len(fitting) != 1:
        wanted = "several graphs" if fitting else f"no graph {graph}" if graph else f"nothing under the base {base}"
        raise StoreError(f"The store {folder} has {wanted}. Choose with --graph: {', '.join(snapshot.graphs)}")
    return Publication(Source(str(snapshot.path), fitting[0]), Path(folder), snapshot.outdated)
