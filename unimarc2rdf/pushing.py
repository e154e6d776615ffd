"""From files to a named graph in a triple store, sending only what changed."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, BinaryIO, Unpack

from .addresses import is_iri
from .codec import Record
from .errors import ConfigError, StoreError
from .findings import Finding
from .linking import Rows
from .model import Authority, Linked
from .options import Arguments, Options, StrPath, settle
from .output import refuse_overlap, whole_file
from .passes import Tools
from .pipeline import Paths, Progress, Run, as_paths, started
from .rdf import Unit
from .rdf.links import Links
from .rdf.writers import writer
from .report import write_json
from .stores.companion import Companion, UnreadableCompanion
from .stores.embedded import EmbeddedStore
from .stores.ledger import Changes, Ledger
from .stores.outlines import index_rows, outline, source_digest
from .stores.parcels import Parcels, State, digest_of, encode, key, pack
from .stores.sending import Sender, confirm
from .stores.store import Store
from .stores.swapping import Swap
from .summary import Summary

_EXAMPLES = 20


@dataclass
class PushSummary(Summary, Changes):
    """The summary of `convert`, and what was done to the records in the graph; with `dry_run`, what would be."""

    graph: str = ""
    dry_run: bool = False
    # The addresses of the first records that are "added", "changed" and "removed".
    examples: dict[str, list[str]] = field(default_factory=dict)

    def as_dict(self) -> dict[str, Any]:
        names = ("graph", "dry_run", "added", "changed", "unchanged", "removed", "kept")
        return super().as_dict() | {name: getattr(self, name) for name in names}


def push(
    paths: Paths,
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
    inputs = as_paths(paths)
    target = {"endpoint": endpoint, "update_endpoint": update_endpoint, "store": store, "user": user}
    manner = {"prune": prune, "force": force, "replace": replace, "dry_run": dry_run, "timeout": timeout}
    chosen, settings = settle(
        {**target, **manner, "graph": graph, "report": report, "rejects": rejects, **options}, "push"
    )
    _settle_target(settings, target)
    if force and not (settings.get("prune") or settings.get("replace")):
        raise ConfigError("--force only lets --prune remove more than a fifth of the records. Give both, or neither.")
    if "graph" in settings and not is_iri(settings["graph"]):
        raise ConfigError(f"The graph {settings['graph']!r} is not an absolute address.")
    report, rejects = settings.get("report"), settings.get("rejects")
    sources = [*inputs, *chosen.mapping, *filter(None, [options.get("config")])]
    refuse_overlap([report, rejects], sources)
    with started(chosen, progress, keep_findings=report is not None) as run, ExitStack() as stack:
        findings = stack.enter_context(whole_file(report)) if report else None
        opened: Store
        if "store" in settings:
            _refuse_store_in_input(settings["store"], inputs)
            opened = stack.enter_context(closing(EmbeddedStore(settings["store"], bool(settings.get("dry_run")))))
        else:
            opened = _endpoint(settings, password, token)
        job = _Push(run, opened, stack.enter_context(closing(Ledger())), settings, progress)
        job.read_store()
        # The rejected records are kept even if the push is then refused because of them.
        with ExitStack() as files:
            job.read_input(inputs, files.enter_context(whole_file(rejects)) if rejects else None)
        summary = job.compare()
        if not summary.dry_run:
            job.write()
            if isinstance(opened, EmbeddedStore):
                opened.publish(summary.graph, run.tools.rules.addresses.scheme)
        if findings:
            write_json(findings, summary.as_dict(), run.findings)
    return summary


def _settle_target(settings: dict[str, Any], given: dict[str, Any]) -> None:
    """A store or an endpoint that is given goes before the one in the config file, and all that belongs to that."""
    remote = ("endpoint", "update_endpoint", "user")
    for name in remote if given["store"] else ("store", "update_endpoint") if given["endpoint"] else ():
        if given[name] is None:
            settings.pop(name, None)
    if bool(settings.get("store")) == bool(settings.get("endpoint")):
        raise ConfigError("Give either --endpoint URL, for a SPARQL service, or --store DIR, for a folder.")
    if "store" in settings and any(name in settings for name in remote):
        raise ConfigError("--update-endpoint and --user go with --endpoint, not with --store.")


def _refuse_store_in_input(store: StrPath, inputs: list[StrPath]) -> None:
    folder = Path(store).resolve()
    for source in inputs:
        if str(source) != "-" and folder.is_relative_to(Path(source).resolve()):
            raise ConfigError(f"The store {store} lies in the input {source}. Name a folder elsewhere.")


def _endpoint(settings: dict[str, Any], password: str | None, token: str | None) -> Store:
    from .stores.endpoint import TIMEOUT, Endpoint  # SPARQLWrapper is slow to import
    from .stores.login import Login

    user, timeout = settings.get("user"), settings.get("timeout", TIMEOUT)
    if not 0 < timeout <= 86_400:
        raise ConfigError("The timeout must be more than 0 seconds, and at most a day.")
    if password is not None and not user:
        raise ConfigError("A password needs a user.")
    if user and password is None and not token:
        password = os.environ.get("UNIMARC2RDF_PASSWORD")
    if password is not None:
        login = Login(user, password)
    elif not (login := Login(token=(token or os.environ.get("UNIMARC2RDF_TOKEN", "")).strip())) and user:
        raise ConfigError(f"There is no password for {user}. Set UNIMARC2RDF_PASSWORD.")
    return Endpoint(settings["endpoint"], settings.get("update_endpoint"), login, timeout)


class _Push:
    """The steps of one push, in their order. Only an empty graph is written to before `write`."""

    def __init__(
        self, run: Run, store: Store, ledger: Ledger, settings: dict[str, Any], progress: Progress | None
    ) -> None:
        self._run, self._ledger, self._progress = run, ledger, progress
        self._prune, self._force, self._replace, self._dry_run = (
            bool(settings.get(name)) for name in ("prune", "force", "replace", "dry_run")
        )
        self._companion = Companion(store, settings.get("graph", run.tools.rules.addresses.scheme))
        self._swap = Swap(self._companion)
        self._occupied = False
        self._expected = 0

    def read_store(self) -> None:
        companion, ledger = self._companion, self._ledger
        if self._swap.is_due() and not self._dry_run:
            self._swap.finish()
        try:
            ledger.load(companion.states(), companion.notes())
        except UnreadableCompanion:
            if not self._replace:
                raise
            ledger.load((), {})
        records = companion.published_records()
        self._occupied = bool(records) or companion.published_anything()
        if self._replace:
            return
        if missing := max(ledger.stored(sound=True) - records, 0):
            ledger.distrust()
            message = f"Something else has removed {missing:,} records from the graph, so all the input is sent again."
            self._warn("graph-damaged", f"{message} If this comes back, push the full file with --prune.")
        elif records > ledger.stored() or (self._occupied and ledger.is_empty()):
            message = "The graph holds triples that no push has written. Those about other subjects stay."
            self._warn("graph-foreign", f"{message} To remove them, push the full file with --replace.")
        else:
            self._occupied = False

    def read_input(self, inputs: list[StrPath], rejects: BinaryIO | None) -> None:
        self._run.read(inputs, rejects, _addresses, self._ledger.name, self._stored_only)

    def compare(self) -> PushSummary:
        run, ledger, tools = self._run, self._ledger, self._run.tools
        scheme = run.scheme()
        ledger.add(parcels := _packed(tools, [(scheme, State(scheme.address, "scheme", []))]))
        run.summary.triples += parcels.triples
        if ledger.is_empty() and not (self._occupied or self._replace or self._dry_run):
            self._swap.tidy()
            ahead = (change for parcels in self._noted("loading") for change in ledger.ahead(parcels))
            Sender(self._companion, occupied=False).send(ahead, lambda done: None)
        else:
            deque(self._noted("comparing"), maxlen=0)
        changes = ledger.plan(scheme.address, keep_absent=not (self._prune or self._replace))
        if self._prune and changes.removed:
            self._refuse_rash_pruning(changes.removed)
        self._expected = changes.added + changes.changed + changes.unchanged
        return PushSummary(
            **vars(run.summary),
            **asdict(changes),
            graph=self._companion.published,
            dry_run=self._dry_run,
            examples=ledger.examples(_EXAMPLES),
        )

    def _noted(self, stage: str) -> Iterator[Parcels]:
        """The units of the input, as the ledger takes them in."""
        run = self._run
        for parcels in run.results(partial(_parcels, _settings_digest(run.tools.options)), stage):
            self._ledger.add(parcels)
            run.summary.triples += parcels.triples
            yield parcels

    def write(self) -> None:
        companion, ledger = self._companion, self._ledger
        if self._replace:
            self._swap.replace(ledger.everything(), self._reporter(ledger.count_units()))
        else:
            self._swap.tidy()
            ledger.drop_sent()
            total = ledger.count_changes()
            Sender(companion, self._occupied).send(ledger.changes(), self._reporter(total), ledger.settled_notes())
            if not total:
                return
        confirm(lambda: companion.published_records() >= self._expected)

    def _stored_only(self) -> Iterator[Rows]:
        """The records that stay in the store though the input lacks them."""
        if self._ledger.find_absent() and not (self._prune or self._replace):
            tools, first = self._run.tools, self._run.summary.read + 1
            rules = tools.rules
            yield from index_rows(self._ledger.absent(), first, tools.mapping, rules.agencies, rules.addresses)

    def _refuse_rash_pruning(self, removed: int) -> None:
        summary, stored = self._run.summary, self._ledger.stored()
        would = f"--prune would remove {removed:,} of the {stored:,} records in the graph"
        if summary.rejected or summary.errors:
            first = summary.findings[0].example
            where = f"record {first.record} of {first.file}" if first.record else first.file
            raise StoreError(
                f"{would}, but records of the input were rejected, and may be among them. Nothing was changed. "
                f"Correct the input, or push without --prune. The first is {where}: {first.message}"
            )
        for group in summary.findings:
            if group.code in ("member-skipped", "noise-skipped"):
                raise StoreError(
                    f"{would}, but a part of the input was skipped, and may have held them. Nothing was changed. "
                    f"Correct the input, or push with --no-prune. {group.example.file}: {group.example.message}"
                )
        if removed * 5 > stored and not self._force:
            raise StoreError(
                f"{would}, which is more than a fifth. Nothing was changed. "
                "If the input is only a part of the file, push it with --no-prune; if it is the full file, add --force."
            )

    def _warn(self, code: str, message: str) -> None:
        self._run.findings.add([Finding(code, "warning", message)])

    def _reporter(self, total: int) -> Callable[[int], None]:
        progress = self._progress
        return lambda done: progress("sending", done, total) if progress else None


def _settings_digest(options: Options) -> bytes:
    """Of what decides a record's triples and does not show in its authority."""
    mappings = [digest_of(Path(path).read_bytes()) for path in options.mapping]
    return encode([version("unimarc2rdf"), options.profile, mappings])


def _addresses(tools: Tools, records: list[tuple[int, Record, Authority]]) -> list[str]:
    return [tools.rules.addresses.concept(authority.name) for _, _, authority in records]


def _parcels(settings: bytes, tools: Tools, records: list[Linked]) -> Parcels:
    units, links = [], Links(tools.mapping, tools.rules.addresses, tools.rules.agencies, entities=False)
    for linked in records:
        record, *placeholders = tools.describer.units(linked)
        targets = sorted({key(links.target(link)) for link in linked.links})
        source = source_digest(linked.authority, settings)
        units.append((record, State(record.address, "record", [], "", source, targets, outline(linked))))
        units += [(unit, State(unit.address, "placeholder", [])) for unit in placeholders]
    return _packed(tools, units)


def _packed(tools: Tools, units: list[tuple[Unit, State]]) -> Parcels:
    return pack(units, writer("ntriples", tools.mapping, tools.rules.addresses.scheme))
