"""From files to a dump, or to a graph in memory."""

import os
import warnings
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, BinaryIO, Unpack

from ..errors import ConfigError
from ..mapping.addresses import is_iri
from ..model import Linked
from ..output.files import ending, misleading_ending, refuse_overlap, whole_file
from ..output.json_report import write_json
from ..output.summary import Summary
from ..rdf import Unit
from ..rdf.writers import ENDINGS, WRITERS, writer
from ..run.passes import Tools, count_triples, units_of
from ..run.pipeline import Paths, Progress, Run, as_paths, started
from ..settings.options import Arguments, StrPath, settle
from ..settings.tomlfile import nearest

if TYPE_CHECKING:
    import rdflib


def convert(
    paths: Paths,
    out: StrPath | BinaryIO,
    *,
    to: str | None = None,
    graph: str | None = None,
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    progress: Progress | None = None,
    **options: Unpack[Arguments],
) -> Summary:
    """Write the records of `paths` as RDF to `out`, a path or a binary file, and return the summary.

    Records that cannot be read are counted in the summary, and the rest go on. A path is written whole or not at
    all. Raises a `unimarc2rdf.Error` if the work is not done.
    """
    inputs = as_paths(paths, options.get("config"), "convert")
    path = out if isinstance(out, str | os.PathLike) else None
    chosen, settings = settle({"to": to, "graph": graph, "report": report, "rejects": rejects, **options}, "convert")
    if to is None and path and ending(path) in ENDINGS and str(path) != settings.get("output"):
        settings.pop("to", None)  # an ending that is given goes before the config file
    syntax = _syntax(settings.get("to"), path)
    if graph is not None and not WRITERS[syntax].has_graphs:  # one in a config file may be meant for `push`
        raise ConfigError(f"{syntax} has no named graphs. Leave out the graph, or write nquads, trig or jsonld.")
    graph, report, rejects = settings.get("graph"), settings.get("report"), settings.get("rejects")
    if graph is not None and not is_iri(graph):
        raise ConfigError(f"The graph {graph!r} is not an absolute address.")
    refuse_overlap([path, report, rejects], [*inputs, *chosen.mapping, *filter(None, [options.get("config")])])
    with started(chosen, progress, keep_findings=report is not None) as run, ExitStack() as files:
        # The dump is opened first and closed last, so that it is replaced only if all else went well.
        dump = files.enter_context(whole_file(out)) if isinstance(out, str | os.PathLike) else out
        findings = files.enter_context(whole_file(report)) if report else None
        run.read(inputs, files.enter_context(whole_file(rejects)) if rejects else None)
        run.findings.add(misleading_ending(None if settings.get("to") else path, "Turtle", ENDINGS))
        _write(run, dump, syntax, graph)
        dump.flush()
        if findings:
            write_json(findings, run.summary.as_dict(), run.findings)
    return run.summary


def _syntax(to: str | None, path: StrPath | None) -> str:
    if to is not None and to not in WRITERS:
        raise ConfigError(f"There is no format {to!r}. {nearest(to, WRITERS)}")
    return to or (ENDINGS.get(ending(path), "turtle") if path else "turtle")


def _write(run: Run, file: BinaryIO, syntax: str, graph: str | None) -> None:
    output = writer(syntax, run.tools.mapping, run.tools.rules.addresses.scheme, graph)
    scheme, separator = run.scheme(), output.separator.encode()
    file.write((output.head() + output.body([scheme])).encode())
    run.summary.triples += count_triples([scheme])
    for text, triples in run.results(partial(_render, syntax, graph)):
        if text:
            file.writelines((separator, text))
            run.summary.triples += triples
    for unit in run.tops():
        file.writelines((separator, output.body([unit]).encode()))
        run.summary.triples += count_triples([unit])
    file.write(output.foot().encode())


def _render(syntax: str, graph: str | None, tools: Tools, records: list[Linked]) -> tuple[bytes, int]:
    units = units_of(tools, records)
    return writer(syntax, tools.mapping, tools.rules.addresses.scheme, graph).body(units).encode(), count_triples(units)


def to_graph(paths: Paths, **options: Unpack[Arguments]) -> "rdflib.Graph":
    """The triples of `convert` as an rdflib graph, which is held in memory.

    There is no summary to tell of rejected records, so they give a Python warning.
    """
    import rdflib

    graph = rdflib.Graph(bind_namespaces="none")
    with started(settle(options, "convert")[0]) as run:
        run.read(as_paths(paths, options.get("config"), "convert"))
        if run.summary.rejected:
            first = next(group.example for group in run.findings.groups())
            message = f"{run.summary.rejected} rejected, such as record {first.record} of {first.file}: {first.message}"
            warnings.warn(message, stacklevel=2)
        mapping = run.tools.mapping
        for prefix, namespace in {"": run.tools.rules.addresses.scheme, **mapping.prefixes}.items():
            graph.bind(prefix, namespace)

        def add(units: list[Unit]) -> None:
            for subject, statements in (node for unit in units for node in unit.nodes):
                for term, value in statements:
                    goal: rdflib.term.Identifier
                    if isinstance(value, str):
                        goal = rdflib.URIRef(mapping.expand(value) if term == "rdf:type" else value)
                    elif ":" in value[1]:
                        goal = rdflib.Literal(value[0], datatype=mapping.expand(value[1]), normalize=False)
                    else:
                        goal = rdflib.Literal(value[0], lang=value[1] or None)
                    graph.add((rdflib.URIRef(subject), rdflib.URIRef(mapping.expand(term)), goal))

        add([run.scheme(), *run.tops()])
        for units in run.results(units_of):
            add(units)
    return graph
