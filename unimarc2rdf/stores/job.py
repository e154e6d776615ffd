"""The steps of one push: read the store, read the input, compare the two, and write what differs."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import StoreError
from ..findings import Finding
from ..linking import Rows
from ..model import Authority, Linked
from ..output.summary import Summary
from ..rdf import Unit
from ..rdf.links import Links
from ..rdf.writers import writer
from ..run.passes import Tools
from ..run.pipeline import Progress, Run
from ..settings.options import Options, StrPath
from .base import Store
from .digests import Digests, UnreadableDigests
from .ledger import Changes, Ledger
from .outlines import index_rows, outline, source_digest
from .parcels import Parcels, State, digest_of, encode, key, pack
from .sending import Sender, confirm
from .swapping import Swap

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


class PushJob:
    """The steps of one push, in their order. Only an empty graph is written to before `write`."""

    def __init__(
        self, run: Run, store: Store, ledger: Ledger, settings: dict[str, Any], progress: Progress | None
    ) -> None:
        self._run, self._ledger, self._progress = run, ledger, progress
        self._prune, self._force, self._replace, self._dry_run = (
            bool(settings.get(name)) for name in ("prune", "force", "replace", "dry_run")
        )
        self._digests = Digests(store, settings.get("graph", run.tools.rules.addresses.scheme))
        self._swap = Swap(self._digests)
        self._occupied = False
        self._expected = 0

    def read_store(self) -> None:
        digests, ledger = self._digests, self._ledger
        if self._swap.is_due() and not self._dry_run:
            self._swap.finish()
        try:
            ledger.load(digests.states(), digests.notes())
        except UnreadableDigests:
            if not self._replace:
                raise
            ledger.load((), {})
        records = digests.published_records()
        self._occupied = bool(records) or digests.published_anything()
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
            Sender(self._digests, occupied=False).send(ahead, lambda done: None)
        else:
            deque(self._noted("comparing"), maxlen=0)
        changes = ledger.plan(scheme.address, keep_absent=not (self._prune or self._replace))
        if self._prune and changes.removed:
            self._refuse_rash_pruning(changes.removed)
        self._expected = changes.added + changes.changed + changes.unchanged
        return PushSummary(
            **vars(run.summary),
            **asdict(changes),
            graph=self._digests.published,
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
        digests, ledger = self._digests, self._ledger
        if self._replace:
            self._swap.replace(ledger.everything(), self._reporter(ledger.count_units()))
        else:
            self._swap.tidy()
            ledger.drop_sent()
            total = ledger.count_changes()
            Sender(digests, self._occupied).send(ledger.changes(), self._reporter(total), ledger.settled_notes())
            if not total:
                return
        confirm(lambda: digests.published_records() >= self._expected)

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


def _addresses(tools: Tools, records: Sequence[tuple[int, object, Authority]]) -> list[str]:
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
