"""From files to a named graph in a triple store, sending only what changed."""

from contextlib import ExitStack, closing
from typing import Unpack

from ..errors import ConfigError
from ..mapping.addresses import is_iri
from ..output.files import refuse_overlap, whole_file
from ..output.json_report import write_json
from ..run.pipeline import Paths, Progress, as_paths, started
from ..settings.options import Arguments, StrPath, settle
from ..stores.embedded import EmbeddedStore
from ..stores.job import PushJob, PushSummary
from ..stores.ledger import Ledger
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
    timeout: float | None = None,
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    progress: Progress | None = None,
    **options: Unpack[Arguments],
) -> PushSummary:
    """Bring a named graph in line with the records of `paths`, at a SPARQL `endpoint` or in the folder `store`.

    Records that the input lacks stay, unless `prune` or `replace` is set. `password` and `token` default to
    UNIMARC2RDF_PASSWORD and UNIMARC2RDF_TOKEN. Raises a `unimarc2rdf.Error` if the work is not done; the same
    call then finishes it.
    """
    inputs = as_paths(paths, options.get("config"), "push")
    target = {"endpoint": endpoint, "update_endpoint": update_endpoint, "store": store, "user": user}
    manner = {"prune": prune, "force": force, "replace": replace, "dry_run": dry_run, "timeout": timeout}
    chosen, settings = settle(
        {**target, **manner, "graph": graph, "report": report, "rejects": rejects, **options}, "push"
    )
    settle_target(settings, target)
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
        job = PushJob(run, kept, stack.enter_context(closing(Ledger())), settings, progress)
        job.read_store()
        # The rejected records are kept even if the push is then refused because of them.
        with ExitStack() as files:
            job.read_input(inputs, files.enter_context(whole_file(rejects)) if rejects else None)
        summary = job.compare()
        if not summary.dry_run:
            job.write()
            if isinstance(kept, EmbeddedStore):
                kept.publish(summary.graph, run.tools.rules.addresses.scheme)
        if findings:
            write_json(findings, summary.as_dict(), run.findings)
    return summary
