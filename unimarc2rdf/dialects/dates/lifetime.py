"""The start and the end of an entity, out of all the fields that give one."""

from msgspec import Struct

from ..draft import Draft, quoted
from . import OPEN, Date, span

_HEADING = 2  # the rank of a year in the heading, which gives way to any coded one


class Offer(Struct, gc=False):
    rank: int
    date: Date
    tag: str
    doubtful: bool = False


def offer(draft: Draft, event: str, date: Date | None, rank: int, tag: str) -> None:
    """Offer a date for the `start` or `end` of the entity. The first of the lowest rank is published."""
    if not date:
        return
    limits = draft.rules.mapping.limits
    if date.earliest > limits.last_year:
        _doubt(draft, date.written or date.year, tag)
        return
    offered = Offer(rank, date, tag)
    known = draft.dates.setdefault(event, offered)
    if known is offered:
        return
    chosen, other = (offered, known) if rank < known.rank else (known, offered)
    draft.dates[event], chosen.doubtful = chosen, known.doubtful
    if date.year == known.date.year:
        return
    apart = max(date.earliest - known.date.latest, known.date.earliest - date.latest)
    ranged = "[" in date.written + known.date.written  # such a date knows only one of its years
    if other.rank == _HEADING and apart > limits.largest_disagreement and not ranged:
        chosen.doubtful = True
        message = f"It gives the year {chosen.date.year}, but the heading gives {other.date.year}."
        draft.find("dates-disagree", chosen.tag, f"{message} Neither is published. Correct one.")
    elif apart > 0 and not (date.uncertain or known.date.uncertain or date.written or known.date.written):
        message = f"It gives the year {chosen.date.year}, which is published, but {other.tag} gives {other.date.year}."
        draft.find("dates-disagree", chosen.tag, f"{message} Correct one.")


def years_of_name(draft: Draft, text: str, qualifiers: str, tag: str) -> None:
    """The years in a name are a life, unless they are said to be of activity or cannot be trusted."""
    start, end, active, single = draft.rules.wording.years(text, draft.catalogue.language)
    if not (start or end) or not _trusted(draft, text, start, end, tag):
        return
    if active or draft.rules.is_activity(qualifiers):
        draft.fallbacks["activity"] = span(start, end, None if single else "")
    elif not single:
        offer(draft, "start", start, _HEADING, tag)
        offer(draft, "end", end, _HEADING, tag)
        draft.opening = OPEN


def years_of_meeting(draft: Draft, text: str, tag: str) -> None:
    start, end, active, single = draft.rules.wording.years(text, draft.catalogue.language)
    if start and not active and _trusted(draft, text, start, end, tag):
        draft.fallbacks["meeting-date"] = span(start, end, None if single else OPEN)


def _trusted(draft: Draft, text: str, start: Date | None, end: Date | None, tag: str) -> bool:
    mapping = draft.rules.mapping
    limits, first, last = mapping.limits, start or end, end or start
    if first and last:
        hijri = draft.catalogue.language in mapping.languages.hijri and first.earliest < limits.last_hijri_year
        too_long = last.earliest - first.latest > limits.longest_life and draft.entity == "person"
        if hijri or too_long or first.earliest > limits.last_year:
            _doubt(draft, text, tag)
            return False
    return True


def _doubt(draft: Draft, text: str, tag: str) -> None:
    message = f"{quoted(text)} may be of another calendar, or mistyped, and is not published as a date."
    draft.find("date-doubtful", tag, f"{message} Give the Gregorian dates in their coded field.")


def discreet(draft: Draft, date: Date, tag: str) -> Date:
    """The year alone, if it may be the birthday of a living person."""
    rules = draft.rules
    if (date.month or date.day) and date.latest >= rules.mapping.limits.private_births_from:
        kind = draft.authority.kind
        if not rules.options.include_private and kind and rules.mapping.kinds[kind].entity == "person":
            draft.authority.withheld.append((tag, "the birthday of a person who may be alive needs --include-private"))
            return date._replace(month="", day="", written="")
    return date


def publish(draft: Draft) -> None:
    first, last = draft.dates.get("start"), draft.dates.get("end")
    start = first.date if first and not first.doubtful else None
    end = last.date if last and not last.doubtful else None
    if last and start and end and start.earliest > end.latest:
        message = f"The entity ends ({end.text()[0]}) before it begins ({start.year}), so both dates are left out."
        draft.find("dates-reversed", last.tag, f"{message} Correct one.")
    elif "start" in draft.attributes:
        if first and start:
            draft.attribute("start", (start if end else discreet(draft, start, first.tag)).text())
        draft.attribute("end", end and end.text())
    elif "period" in draft.attributes:
        draft.attribute("period", span(start, end, "" if last else draft.opening))
