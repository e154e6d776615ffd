"""Brings the input into the ledger: the names of its records in pass one, and its units in pass two."""

from collections.abc import Iterator, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

import msgspec

from ...findings import Finding
from ...linking import Rows
from ...model import Authority, Linked
from ...rdf import Unit
from ...rdf.links import Links
from ...rdf.writers import writer
from ...run.passes import Consumer, Tools
from ...run.pipeline import Run
from ...settings.options import Options, StrPath, is_file_name
from ..outlines import Outline, index_rows, outline, source_digest
from ..parcels import Parcels, State, digest_of, encode, key, pack
from .delivery import Delivery
from .holdings import Holdings
from .plan import Plan
from .roll import Named, Roll


class Intake:
    """With `keep_absent`, the stored records that the input lacks take part in the linking."""

    def __init__(self, run: Run, inputs: list[StrPath], keep_absent: bool) -> None:
        self._run, self._inputs, self._keep_absent = run, inputs, keep_absent

    def read(self, rejects: BinaryIO | None, holdings: Holdings) -> Roll:
        """Pass one."""
        run, roll, rules = self._run, Roll(holdings), self._run.tools.rules

        def stored_only() -> Iterator[Rows]:
            if self._keep_absent:
                yield from index_rows(
                    roll.absent(), run.summary.read + 1, rules.mapping, rules.agencies, rules.addresses
                )

        run.read(self._inputs, rejects, named, roll.add, stored_only)
        return roll

    def deliver(self, delivery: Delivery, stage: str) -> Iterator[Parcels]:
        """Pass two: the units of the input, each after the delivery has taken it in."""
        run = self._run
        for source in ([scheme_parcels(run)], run.results(consumer(run.tools), stage)):
            for parcels in source:
                delivery.add(parcels)
                run.summary.triples += parcels.triples
                yield parcels


def scheme_parcels(run: Run) -> Parcels:
    scheme = run.scheme()
    return _packed(run.tools, [(scheme, State(scheme.address, "scheme", []))])


def consumer(tools: Tools) -> Consumer:
    return partial(_parcels, settings_digest(tools.options))


def older_records(run: Run, plan: Plan) -> Iterator[tuple[int, Finding]]:
    """A finding for each record that replaces a newer one in the store, with the number of its file."""
    for new, state in plan.dated_edits():
        old = msgspec.json.decode(state.outline, type=Outline | None)
        if old and new.changed < old.modified[: len(new.changed)]:
            offset, source, file = max((at, source, file) for source, (file, at) in run.files.items() if at < new.n)
            message = f"It is of {new.changed}, and replaces a record of {old.modified} in the store. Push the newer."
            yield source, Finding("update-older", "warning", message, "005", new.id or None, new.n - offset, file)


def settings_digest(options: Options) -> bytes:
    """Of what decides a record's triples and does not show in its authority."""
    mappings = [digest_of(Path(path).read_bytes()) for path in options.mapping]
    conventions = [digest_of(Path(one).read_bytes()) if is_file_name(one) else one for one in options.convention]
    return encode([version("unimarc2rdf"), options.profile, mappings, *conventions])


def named(tools: Tools, records: Sequence[tuple[int, object, Authority]]) -> list[Named]:
    address = tools.rules.addresses.concept
    return [Named(address(one.name), n, one.id, one.modified * (one.modified != one.created)) for n, _, one in records]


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
