"""From files to a named graph in a triple store, sending only what changed."""

from collections.abc import Iterable
from contextlib import ExitStack
from typing import Unpack

from ..errors import ConfigError, OutputError
from ..findings import Finding
from ..mapping.addresses import is_iri
from ..mirror import is_mirror
from ..output.files import refuse_overlap, whole_file
from ..output.json_report import write_json
from ..run.pipeline import Paths, Progress, Run, as_paths, started
from ..settings.options import Arguments, StrPath, settle
from ..stores.embedded import EmbeddedStore, open_snapshot
from ..stores.graphs import drop_graph, show
from ..stores.job import PushJob, PushSummary
from ..stores.target import opened, settle_target


def push(
    paths: Paths = (),
    *,
    endpoint: str | None = None,
    update_endpoint: str | None = None,
    store: StrPath | None = None,
    graph: str | None = None,
    user: str | None = None,
    password: str | None = None,
    token: str | None = None,
    prune: bool | None = None,
    force: bool | None = None,
    replace: bool | None = None,
    dry_run: bool | None = None,
    drop: bool | None = None,
    timeout: float | None = None,
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    progress: Progress | None = None,
    **options: Unpack[Arguments],
) -> PushSummary:
    """Bring a named graph in line with the records of `paths`, at a SPARQL `endpoint` or in the folder `store`.

    Records that the input lacks stay, unless `prune` or `replace` is set; `prune` is the default if every path is a
    mirror. `drop` takes no paths, and removes the graph. `password` and `token` default to UNIMARC2RDF_PASSWORD and
    UNIMARC2RDF_TOKEN. If it returns, the graph is whole. Else it raises a `unimarc2rdf.Error` that says what to do.
    """
    target = {"endpoint": endpoint, "update_endpoint": update_endpoint, "store": store, "user": user}
    manner = {"prune": prune, "force": force, "replace": replace, "dry_run": dry_run, "timeout": timeout}
    chosen, settings = settle(
        {**target, **manner, "drop": drop, "graph": graph, "report": report, "rejects": rejects, **options}, "push"
    )
    settle_target(settings, target)
    if settings.get("drop") and (paths or prune or force or replace or rejects):
        raise ConfigError("--drop removes the whole graph. It takes no FILE, --prune, --force, --replace or --rejects.")
    inputs = [] if settings.get("drop") else as_paths(paths, options.get("config"), "push")
    if inputs and all(map(is_mirror, inputs)):
        settings.setdefault("prune", True)
    if force and not (settings.get("prune") or settings.get("replace")):
        raise ConfigError("--force only lets --prune remove more than a fifth of the records. Give both, or neither.")
    if "graph" in settings and not is_iri(settings["graph"]):
        raise ConfigError(f"The graph {settings['graph']!r} is not an absolute address.")
    report, rejects = settings.get("report"), settings.get("rejects")
    sources = [*inputs, *chosen.mapping, *filter(None, [options.get("config")])]
    refuse_overlap([report, rejects], sources)
    with started(chosen, progress, keep_findings=report is not None) as run, ExitStack() as stack:
        findings = stack.enter_context(whole_file(report)) if report else None
        kept = stack.enter_context(opened(settings, inputs, password, token))
        scheme, dry_run = run.tools.rules.addresses.scheme, bool(settings.get("dry_run"))
        since = kept.shown if isinstance(kept, EmbeddedStore) else ""
        changed: Iterable[str] = ()
        if settings.get("drop"):
            graph = settings.get("graph") or scheme
            summary = PushSummary(graph=graph, dry_run=dry_run, removed=drop_graph(kept, graph, dry_run))
        else:
            outcome = PushJob(run, kept, settings, progress, stack).push(inputs, rejects)
            summary = outcome.summary
            # A new graph has no index to go on from, and the other graphs keep theirs.
            if not outcome.before and isinstance(kept, EmbeddedStore) and summary.graph in kept.graphs:
                since = ""
            changed = (unit.address for unit in outcome.rewritten())
            if not dry_run:
                show(kept, summary.graph, scheme)
        if isinstance(kept, EmbeddedStore) and kept.shown and not dry_run:
            _update_search(run, settings["store"], summary, since, changed)
        if findings:
            write_json(findings, summary.as_dict(), run.findings)
    return summary


def _update_search(run: Run, store: StrPath, summary: PushSummary, since: str, changed: Iterable[str]) -> None:
    """The index of the pushed graph follows it. After a drop, those of the other graphs go to the new snapshot."""
    from ..web.search.keeping import update_index

    language = run.tools.rules.languages.language(run.tools.options.language or "") or ""
    try:
        with open_snapshot(store) as snapshot:
            update_index(snapshot.folder, snapshot.path, summary.graph, since=since, changed=changed, language=language)
    except OutputError as error:
        run.findings.add([Finding("search-unwritable", "warning", str(error))])
        summary.findings = run.findings.groups()
