"""The steps of one push: read the store, read the input, compare the two, and write what differs."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, nullcontext
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..errors import StoreError
from ..findings import Finding
from ..mirror import is_mirror
from ..output.files import whole_file
from ..output.summary import Summary
from ..run.pipeline import Progress, Run
from ..settings.options import StrPath
from .base import Store
from .digests import Digests, UnreadableDigests
from .graphs import pushed_graphs
from .ledger import Change, Changes, Delivery, Holdings, Plan, Roll
from .ledger.intake import Intake, older_records
from .ledger.night import Night
from .parcels import State
from .sending import Sender
from .swapping import Swap
from .target import target_name
from .whole.as_left import affected_states
from .whole.census import Census, Tally
from .whole.condition import Damage, adopt_strays, damage, recount, refuse_gaps, refuse_loss, refuse_shortfall
from .whole.lease import Leased
from .whole.marks import Marks, Receipt, Standing
from .whole.pruning import refuse_blind_pruning, refuse_rash_pruning

_EXAMPLES = 20
_FEW_UNITS = 5000  # up to which it is cheaper to count the units that are written than the graph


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


class Outcome(NamedTuple):
    """What a push did. Whoever keeps something in step with the graph `before` need only redo the `rewritten`."""

    summary: PushSummary
    before: Receipt | None  # None if the graph may differ from what any finished push left in other units too
    after: Receipt | None  # None if no push has counted the graph yet
    rewritten: Callable[[], Iterator[State]]  # for as long as the job's stack is open


class _Start(NamedTuple):
    """The store as the push found it."""

    standing: Standing
    tally: Tally
    holdings: Holdings
    damage: Damage | None
    foreign: bool  # the graph has records, or anything at all, that the digests do not know
    left_out: int = 0  # records that are unchanged, and not among the holdings


class _Course(NamedTuple):
    plan: Plan
    mending: bool = False  # every unit is written again
    begun: bool = False  # records have gone ahead


class PushJob:
    """One push. What it opens is closed with the stack."""

    def __init__(
        self, run: Run, store: Store, settings: dict[str, Any], progress: Progress | None, stack: ExitStack
    ) -> None:
        self._run, self._progress, self._stack = run, progress, stack
        self._prune, self._force, self._replace, self._dry_run = (
            bool(settings.get(name)) for name in ("prune", "force", "replace", "dry_run")
        )
        self._scheme, self._named = run.tools.rules.addresses.scheme, "graph" in settings
        self._graph: str = settings.get("graph", self._scheme)
        self._target = f"{target_name(settings)} {self._graph}"
        self._store = stack.enter_context(Leased(store, self._graph))
        self._digests, self._census = Digests(self._store, self._graph), Census(store, self._graph)
        self._swap, self._marks = Swap(self._digests), Marks(self._digests)

    def push(self, inputs: list[StrPath], rejects: StrPath | None) -> Outcome:
        run, standing, is_full = self._run, self._standing(), self._prune or self._replace
        night = self._night(inputs[0], standing) if is_full and len(inputs) == 1 and is_mirror(inputs[0]) else None
        start = (night and self._read_affected(standing, night)) or self._read_store(standing)
        intake = night or Intake(run, inputs, keep_absent=not is_full)
        # The rejected records are kept even if the push is then refused because of them.
        with whole_file(rejects) if rejects else nullcontext() as file:
            roll = intake.read(file, start.holdings)
        course = self._compare(start, roll, intake)
        plan, receipt = course.plan, start.standing.receipt
        for source, finding in older_records(run, plan):
            run.findings.add([finding], source)
        examples = plan.examples(_EXAMPLES)
        after = receipt if self._dry_run else self._write(start, roll, course)
        # A graph that also has the records of others is compared whole, and warned of, by every push.
        if night and after and after.checked and after.tally.records == plan.records() and not self._dry_run:
            run.findings.add(night.keep(plan.delivery, after.id, self._store.epoch))
        run.summary.findings = run.findings.groups()
        counts = {**vars(run.summary), **asdict(plan.counts)}
        summary = PushSummary(**counts, graph=self._graph, dry_run=self._dry_run, examples=examples)
        known = not (self._replace or course.mending or start.damage)
        return Outcome(summary, receipt if known else None, after, plan.rewritten)

    def _standing(self) -> Standing:
        self._store.refuse_if_taken()
        if not self._dry_run and (self._replace or self._swap.is_due()):
            self._store.hold()
            if self._swap.is_due() and (why := self._swap.settle()):
                self._warn("swap-abandoned", f"An earlier --replace is given up, and what it changed is lost. {why}")
        return self._marks.standing()

    def _night(self, mirror: StrPath, standing: Standing) -> Night:
        receipt = standing.receipt.id if standing.receipt and not self._replace else None
        return Night(self._run, mirror, self._target, receipt, self._stack)

    def _read_affected(self, standing: Standing, night: Night) -> _Start | None:
        """Only what the changes of the mirror can touch, if the store is as the last push of it left it."""
        receipt = standing.receipt
        if not (receipt and night.is_warm and (states := affected_states(night, receipt, self._digests, self._census))):
            night.take_all()
            return None
        holdings = self._stack.enter_context(closing(Holdings(states, {}, ())))
        self._refuse_if_overtaken(standing)
        return _Start(standing, receipt.tally, holdings, None, False, night.records_left_out())

    def _read_store(self, standing: Standing) -> _Start:
        try:
            holdings = Holdings(self._digests.states(), self._digests.notes(), self._marks.due())
        except UnreadableDigests:
            if not self._replace:
                raise
            holdings = Holdings((), {}, ())
        self._stack.enter_context(closing(holdings))
        tally, empty = self._census.tally(), holdings.is_empty()
        self._refuse_if_overtaken(standing)
        if empty and not self._named and (others := [one for one in pushed_graphs(self._store) if one != self._graph]):
            self._warn(
                "graph-second",
                f"This base starts the graph {self._graph} beside {', '.join(others[:5])}. If the base has moved, "
                f"remove the old graph with: push --drop --graph {others[0]}",
            )
        foreign = tally.records > holdings.records() or (empty and tally.triples > 0)
        return _Start(standing, tally, holdings, damage(standing, tally, holdings), foreign)

    def _refuse_if_overtaken(self, standing: Standing) -> None:
        self._store.refuse_if_taken()
        if self._marks.standing() != standing:
            raise StoreError(f"Another push has written to {self._graph} since this one began. Push again.")

    def _compare(self, start: _Start, roll: Roll, intake: Intake | Night) -> _Course:
        """Only an empty graph is written to meanwhile."""
        delivery = Delivery(roll, self._scheme)
        units = partial(intake.deliver, delivery)
        if self._replace:
            deque(units("comparing"), maxlen=0)
            return _Course(Plan(delivery, keep_absent=False))
        if start.holdings.is_empty() and not (start.foreign or self._dry_run or any(roll.owed())):
            self._begin(start, roll.due())
            ahead = (Change.new(*unit) for parcels in units("loading") for unit in delivery.ahead(parcels))
            Sender(self._digests, occupied=False).send(ahead, lambda done: None)
            return _Course(Plan(delivery, keep_absent=False), begun=True)
        if (lacking := 0 if self._prune else roll.count_absent()) and start.damage:
            refuse_loss(start.damage, lacking)
            self._warn("graph-damaged", f"{start.damage.words} The next push of the full file sends all again.")
        deque(units("comparing"), maxlen=0)
        course = _Course(Plan(delivery, keep_absent=True)) if lacking else self._full_course(start, delivery)
        if self._prune:
            unsent = roll.owed()[0]
            removed, stored = course.plan.counts.removed + unsent, start.holdings.records() + start.left_out + unsent
            if not isinstance(intake, Night) or intake.has_rejected_one_of(start.holdings):
                refuse_blind_pruning(self._run.summary, removed, stored)
            refuse_rash_pruning(removed, stored, self._force)
        else:
            refuse_gaps(course.plan, roll)
        if start.foreign:
            message = "The graph holds triples that no push has written. Those about other subjects stay."
            self._warn("graph-foreign", f"{message} To remove them, push the full file with --replace.")
        return course

    def _full_course(self, start: _Start, delivery: Delivery) -> _Course:
        """For a push that keeps no record which its input lacks, and so can mend any damage."""
        found, receipt, plan = start.damage, start.standing.receipt, Plan(delivery, False, start.left_out)
        if not found and not (receipt and receipt.checked):
            found = recount(self._census, start.tally, plan)
        if found:
            self._warn("graph-damaged", f"{found.words} All the input is sent again.")
            start.holdings.distrust()
        mending = bool(found) or (start.foreign and start.holdings.is_empty())
        if mending or (start.foreign and self._prune):
            adopt_strays(self._census, delivery.roll, self._scheme, self._prune)
            plan = Plan(delivery, keep_absent=False)
        return _Course(plan, mending)

    def _begin(self, start: _Start, due: Iterator[str] | None, mending: bool = False) -> None:
        """Before the first write. Without `due`, no mark is left."""
        self._store.hold()
        self._refuse_if_overtaken(start.standing)
        if self._swap.is_due():
            raise StoreError(f"Another push has begun to replace {self._graph} since this one began. Push again.")
        self._swap.tidy()
        if due is not None:
            self._marks.begin(due, mending)

    def _write(self, start: _Start, roll: Roll, course: _Course) -> Receipt | None:
        plan, standing = course.plan, start.standing
        if self._replace:
            # The old graph stays whole meanwhile, but a first load that stops leaves every record missing.
            self._begin(start, roll.due() if start.holdings.is_empty() else None, start.standing.mending)
            self._swap.replace(plan.everything(), start.tally, self._reporter(plan.count_units()))
            return self._marks.standing().receipt
        if not (course.begun or len(plan) or standing.unfinished or plan.notes()):
            if self._swap.has_leftovers():
                self._begin(start, None)
            return standing.receipt
        if not course.begun:
            self._begin(start, plan.due(), course.mending)
        few = len(plan) <= _FEW_UNITS and not (course.begun or course.mending)
        before = self._census.tally_of(plan.subjects()) if few else start.tally
        sender = Sender(self._digests, occupied=start.foreign or course.mending)
        sender.send(plan.changes(), self._reporter(len(plan)), plan.notes())
        after = self._census.tally_of(plan.subjects()) if few else self._census.tally()
        refuse_shortfall(self._census.records() if few else after.records, plan)
        # Triples that someone has added stay out of the count, until a full push has sent all again.
        left = standing.receipt.tally if standing.receipt and not (course.mending or course.begun) else start.tally
        checked = not plan.counts.kept or bool(standing.receipt and standing.receipt.checked)
        return self._marks.finish(left.plus(after).plus(before, -1), checked)

    def _warn(self, code: str, message: str) -> None:
        self._run.findings.add([Finding(code, "warning", message)])

    def _reporter(self, total: int) -> Callable[[int], None]:
        progress = self._progress
        return lambda done: progress("sending", done, total) if progress else None
