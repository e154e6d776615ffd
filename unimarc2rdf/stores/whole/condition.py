"""Whether a graph is as the last push left it, and whether a plan would leave it whole."""

from typing import NamedTuple

from ...errors import StoreError
from ..ledger import Holdings, Plan, Roll
from ..parcels import State
from .census import Census, Expected, Tally
from .marks import Standing

_REMEDY = "No record was written. Push the full file with --prune."


class Damage(NamedTuple):
    words: str
    loss: bool = True  # else triples were added, and all that was pushed may still be there


def damage(standing: Standing, found: Tally, holdings: Holdings) -> Damage | None:
    """What something other than a push has done to the graph, as far as the counts show it."""
    left = standing.receipt.tally if standing.receipt else found
    if (missing := holdings.records(sound=True) - found.records) > 0:
        return Damage(f"Something else has removed {missing:,} of the {holdings.records():,} records from the graph.")
    if garbled := holdings.garbled():
        return Damage(f"The store has garbled the text of at least {garbled:,} of the {holdings.records():,} records.")
    if standing.mending:
        return Damage(f"An earlier push stopped, and left any of the {holdings.records():,} records in doubt.")
    if found.triples != left.triples:
        words = f"Something else has changed the graph: it has {found.triples:,} triples, not {left.triples:,}."
        return Damage(words, found.triples < left.triples or found.labels != left.labels)
    if found != left:
        return Damage(f"Something else has changed labels among the {holdings.records():,} records of the graph.")
    return None


def recount(census: Census, found: Tally, plan: Plan) -> Damage | None:
    """For a graph without a count to trust: what a full input leaves untouched must have the input's triples."""
    expected = Expected()
    for unit in plan.untouched():
        expected.add(unit)
    if not expected.most or expected.allows(rest := found.triples - census.tally_of(plan.subjects()).triples):
        return None
    return Damage(f"Something else has changed the graph: it has {rest:,} triples where {expected.most:,} were sent.")


def adopt_strays(census: Census, roll: Roll, scheme: str, prune: bool) -> None:
    """Take over what a dump has brought into the graph, so that a full input leaves nothing of it."""
    holdings, others = roll.holdings, False
    for record in census.found_records(scheme):
        if record.address not in roll and not holdings.states(record.address):
            others = True
            holdings.adopt([record] if prune else [])
    for part in census.found_parts():
        if part.address in roll or holdings.states(part.address):
            holdings.note([part])
        elif (prune or not others) and part.address.startswith(scheme):  # of a record that is gone
            holdings.adopt([State(part.subjects[1], "placeholder", [])])
    if prune or not others:
        holdings.adopt(census.found_placeholders(scheme))


def refuse_loss(found: Damage, lacking: int) -> None:
    if found.loss:
        raise StoreError(f"{found.words} This input cannot mend that: it lacks {lacking:,} of the records. {_REMEDY}")


def refuse_shortfall(found: int, plan: Plan) -> None:
    """After the writing."""
    if (missing := plan.records() - found) > 0:
        raise StoreError(
            f"The input is written, but something else has removed {missing:,} records from the graph. "
            "Push the full file with --prune."
        )


def refuse_gaps(plan: Plan, roll: Roll) -> None:
    """For a push that keeps the records which its input lacks."""
    (records, others), unsent = plan.half_written(), sum(roll.owed())
    if records or others or unsent:
        counts = {"records half written": records, "records unsent": unsent, "placeholders half written": others}
        left = " and ".join(f"{count:,} {words}" for words, count in counts.items() if count)
        raise StoreError(
            f"An earlier push stopped, and left {left} that this input lacks. "
            "No record was written. Run that push again, or push the full file with --prune."
        )
