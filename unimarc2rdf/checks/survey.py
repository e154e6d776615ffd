"""What `check` found, in numbers, and the work that it does on a chunk of records in each pass."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any

from ..codec.record import Record
from ..dialects import Dialects, Rules
from ..model import Authority, Link, Linked
from ..output.summary import Summary
from .examiner import Examiner
from .mlar import Mlar, measure
from .tables import HabitRow, Rows

LINK_HEALTH = {
    "found": "To a record of the input",
    "agency": "To an address at an agency",
    "system": "To another subject system",
    "deleted": "To a deleted record",
    "absent": "To no record",
    "left-out": "Left out",
}
_CHARTS = ("formats", "types", "languages", "scripts", "link_health")


@dataclass
class CheckSummary(Summary):
    """Replaced records are in none of the tallies. `languages` and `scripts` count headings and variants."""

    formats: Counter[str] = field(default_factory=Counter)
    types: Counter[str] = field(default_factory=Counter)  # a kind of heading, "reference", "explanatory" or "deleted"
    languages: Counter[str] = field(default_factory=Counter)
    scripts: Counter[str] = field(default_factory=Counter)
    link_health: Counter[str] = field(default_factory=Counter)
    mlar: Mlar = field(default_factory=Mlar)
    ignored: list[str] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        counts = super().as_dict()
        del counts["triples"]
        tallies = {name: dict(sorted(getattr(self, name).items())) for name in _CHARTS}
        return counts | tallies | {"mlar": {"met": self.mlar.met, **asdict(self.mlar)}, "ignored": self.ignored}


@lru_cache(256)
def _examiner(rules: Rules, format: str) -> Examiner:
    return Examiner(format, rules)


def inspect(dialects: Dialects, records: list[tuple[int, Record, Authority]]) -> Rows:
    """Pass one: the format of each record, and its rows for the rules of the whole file."""
    rows = Rows()
    for n, record, authority in records:
        reader = dialects.reader(record)
        format, rules = reader.name, reader.rules
        rows.habits += [HabitRow(n, *habit) for habit in _examiner(rules, format).examine(record, authority)]
        mlar = (0, 0) if authority.deleted else measure(record, authority, format, rules)
        is_name = not authority.live or rules.mapping.kinds[authority.kind].group
        rows.add(n, authority, format, "" if is_name else authority.system or None, mlar)
    return rows


def tally(records: list[Linked]) -> dict[str, Counter[str]]:
    """Pass two: the numbers for the charts."""
    authorities = [linked.authority for linked in records]
    forms = [form for one in authorities for forms in (one.headings, one.parallels, one.variants) for form in forms]
    health = Counter([_health(link) for linked in records for link in linked.links])
    asked = sum([not tracing.implied for one in authorities for tracing in one.tracings])
    health["left-out"] = asked - sum([not link.tracing.implied for linked in records for link in linked.links])
    return {
        "types": Counter([one.kind if one.live else "deleted" if one.deleted else one.entry for one in authorities]),
        "languages": Counter([form.language.partition("-")[0] or "und" for form in forms]),
        "scripts": Counter([form.script or "Zyyy" for form in forms]),
        "link_health": +health,
    }


def _health(link: Link) -> str:
    if link.state != "absent":
        return "deleted" if link.state == "deleted" else "found"
    return "system" if link.tracing.system else "agency" if link.way == "agency" else "absent"
