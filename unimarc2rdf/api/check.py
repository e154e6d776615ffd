"""From files to a report of what is wrong with them."""

import os
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import lru_cache
from itertools import groupby, islice
from typing import BinaryIO, Unpack

from msgspec import structs

from ..checks import across, codes, mlar
from ..checks.reports import ENDINGS, WRITERS, Outcome
from ..checks.survey import CheckSummary, inspect, tally
from ..checks.tables import Rows, Tables
from ..codec import Record
from ..errors import ConfigError
from ..findings import Finding
from ..mapping.addresses import link_template
from ..model import Authority, Linked
from ..output.files import ending, misleading_ending, refuse_overlap, whole_file
from ..run.passes import Tools, units_of
from ..run.pipeline import Paths, Progress, Run, as_paths, started
from ..settings.options import Arguments, StrPath, settle
from ..settings.tomlfile import nearest


def check(
    paths: Paths = (),
    out: StrPath | BinaryIO | None = None,
    *,
    to: str | None = None,
    ignore: str | Iterable[str] = (),
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    record_link: str | None = None,
    on_finding: Callable[[Finding], None] | None = None,
    progress: Progress | None = None,
    **options: Unpack[Arguments],
) -> CheckSummary:
    """Check the records of `paths` against their format, against each other and against MLAR, and return the summary.

    A report goes to `out`, a path or a binary file, as text, json, csv or html. `on_finding` is called with every
    finding, in the order of the input. The codes in `ignore` are switched off, beside those of a config file.
    `record_link` is the address of a record's editor, with `{id}` for its 001; HTML and CSV link to it.
    Faults in the records raise nothing; a `unimarc2rdf.Error` means that the work is not done.
    """
    inputs = as_paths(paths, options.get("config"), "check")
    path = out if isinstance(out, str | os.PathLike) else None
    chosen, settings = settle({"report": report, "rejects": rejects, "record_link": record_link, **options}, "check")
    if to is not None and to not in WRITERS:
        raise ConfigError(f"There is no report {to!r}. {nearest(to, WRITERS)}")
    # A config file may also say what `convert` is to write.
    form = next(one for one in (to, path and ENDINGS.get(ending(path)), settings.get("to"), "text") if one in WRITERS)
    ignored = codes.known([*codes.known(ignore), *settings.get("ignore", [])])
    report, rejects = settings.get("report"), settings.get("rejects")
    refuse_overlap([path, report, rejects], [*inputs, *chosen.mapping, *filter(None, [options.get("config")])])
    link = link_template("record-link", settings.get("record_link"))
    keep = bool(out is not None or report or on_finding)
    # The profile skos would leave the links between entities unchecked.
    with started(structs.replace(chosen, profile="rda"), progress, keep) as run, ExitStack() as files:
        targets = [(str(form), files.enter_context(whole_file(out)) if isinstance(out, str | os.PathLike) else out)]
        targets.append(("json", files.enter_context(whole_file(report)) if report else None))
        if to is None and settings.get("to") not in WRITERS:
            run.findings.ignore(ignored)
            run.findings.add(misleading_ending(path, "text", ENDINGS))
        listed = bool(report or on_finding or (out is not None and form in ("json", "csv")))
        outcome = _survey(run, inputs, files.enter_context(whole_file(rejects)) if rejects else None, ignored, listed)
        outcome = outcome._replace(record_link=link)
        for name, file in targets:
            if file is not None:
                WRITERS[name](file, outcome)
                file.flush()
        if on_finding:
            for finding in run.findings:
                on_finding(finding)
    return outcome.summary


def _survey(run: Run, inputs: list[StrPath], rejects: BinaryIO | None, ignored: list[str], listed: bool) -> Outcome:
    summary = run.summary = CheckSummary(ignored=ignored)
    tables = Tables(run.index.db)
    run.findings.ignore(ignored)
    run.read(inputs, rejects, _inspect, tables.add)
    tables.settle()
    for counts in run.results(_tally, "checking"):
        for name, counted in counts.items():
            getattr(summary, name).update(counted)
    for rule in across.RULES:
        if rule.code not in ignored:
            _place(run, rule(tables))
    for code, tag, words, records in tables.habits():
        if not run.findings.is_ignored(code, tag):
            message = f"{words} ({code} in {records:,} record{'s' * (records != 1)})."
            run.findings.add([Finding("habit", "info", message, tag if tag != "---" else None)])
    summary.findings = run.findings.groups()
    if listed:  # for people, the table of MLAR says the same in a few lines
        _place(run, mlar.missing(tables.below_mlar(mlar.MANDATORY)))
    summary.formats.update(tables.formats())
    summary.mlar = mlar.add_up(tables.mlar_counts())
    heading_of = lru_cache(1)(tables.heading)

    def heading(source: int, finding: Finding) -> str:
        return heading_of(finding.record + run.files[source][1]) if finding.record and source in run.files else ""

    return Outcome(summary, run.findings, [name for name, _ in run.files.values()], heading)


def _inspect(tools: Tools, records: list[tuple[int, Record, Authority]]) -> Rows:
    return inspect(tools.dialects, records)


def _tally(tools: Tools, records: list[Linked]) -> dict[str, Counter[str]]:
    units_of(tools, records)  # some findings come up only when a record is described
    return tally(records)


def _place(run: Run, findings: Iterator[Finding]) -> None:
    """Log findings that know their record only by its number in the run."""
    sources, offsets = list(run.files), [offset for _, offset in run.files.values()]
    for source, same_file in groupby(findings, lambda one: sources[bisect_left(offsets, one.record or 0) - 1]):
        file, offset = run.files[source]
        placed = (Finding(*one[:5], (one.record or 0) - offset, file) for one in same_file)
        while some := list(islice(placed, 1000)):
            run.findings.add(some, source)
