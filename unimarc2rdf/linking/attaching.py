"""Gives each authority what the index found for it, and the findings that follow."""

from collections.abc import Iterator

from ..findings import Finding
from ..mapping import Mapping
from ..mapping.agencies import Agencies
from ..model import AgencyNumber, Authority, Link, Linked, Relation, Tracing
from .columns import Found, Replacing, Travelling
from .rows import heading_key


class Context(Travelling):
    """The rows of the index for a run of records, each by its number in the run."""

    links: list[Found]
    inverse: list[tuple[int, Relation, str]]
    replaced: set[int]
    replacing: list[Replacing]
    contested: list[tuple[int, str]]
    tops: set[int]


def attach(
    authorities: list[tuple[int, Authority]], offset: int, context: Context, mapping: Mapping, agencies: Agencies
) -> Iterator[Linked]:
    """The records that no later one replaces. A record's number in the run is `offset` more than in its file."""
    current = {n: Linked(one, n - offset, top=n in context.tops) for n, one in authorities if n not in context.replaced}
    for found in context.links:
        linked = current[found.n]
        tracing, state, kind = linked.authority.tracings[found.i], found.state or "absent", found.kind
        if tracing.role == "either":
            tracing.role = "link" if found.state else "system"
        name, describes = found.name or "", bool(found.describes)
        link = Link(tracing, name, found.way, kind or tracing.kind, state, found.relation, found.heading, describes)
        if found.fault or state != "live" or kind != tracing.kind or found.heading:
            stands, findings = _judge(linked.authority, link, found.fault, mapping)
            linked.authority.findings += findings
            if not stands:
                continue
        linked.links.append(link)
    for n, relation, name in context.inverse:
        current[n].inverse.append((relation, name))
    for n, name in context.contested:
        _withdraw(current[n].authority, AgencyNumber.named(name), agencies)
    for odd in context.replacing:
        if odd.n in current:
            authority = current[odd.n].authority
            authority.findings.append(_replacing(authority, odd.fault, odd.earlier - offset, odd.heading))
    return iter(current.values())


def _replacing(authority: Authority, fault: str, earlier: int, heading: str) -> Finding:
    if fault == "update-older":
        message = "It replaces a newer record of an earlier file. Give update files in the order of their dates."
        return Finding("update-older", "warning", message, "005")
    if fault == "id-reused":
        message = (
            f'It replaces "{_short(heading)}" of an earlier file, which has its number and seems to be another record.'
        )
        return Finding("id-reused", "warning", f"{message} Give each catalogue its own --base-uri.", "001")
    same = "number" if authority.id else "heading and no number"
    message = f"Record {earlier} of this file has the same {same}. Only this later one is published."
    return Finding("id-repeated", "warning", f"{message} Unless it is an update, give each its own number.", "001")


def _short(text: str) -> str:
    return text if len(text) <= 80 else text[:79] + "…"


def _share_no_word(one: str, other: str) -> bool:
    return set(heading_key(one).split()).isdisjoint(heading_key(other).split())


def _withdraw(authority: Authority, value: AgencyNumber, agencies: Agencies) -> None:
    for number in authority.numbers:
        if number.value == value:
            number.standing = "former"
            if agencies.has_address(value):
                address = agencies.address(value)
                message = f"Another record of this file also claims {address}, so neither is linked to it."
                message += " Merge the records, or correct one."
                authority.findings.append(Finding("number-contested", "warning", message, number.field))


def _named(tracing: Tracing) -> str:
    number = tracing.number or (tracing.abroad.number if tracing.abroad else "")
    text = _short(tracing.text)
    return f'"{text}" ({number[:100]})' if text and number else f'"{text}"' if text else number[:100]


def _judge(authority: Authority, link: Link, fault: str | None, mapping: Mapping) -> tuple[bool, list[Finding]]:
    """Whether the link is published at all, and what a cataloguer should know of it."""
    tracing, stands = link.tracing, bool(link.name)
    said: list[tuple[str, str]] = []
    if fault == "self":
        stands = False
        said.append(("link-to-self", "{} is this record itself, so the link is left out. Delete or correct it."))
    elif fault == "ambiguous":
        said.append(
            ("link-ambiguous", "More than one record could be {}, so none is linked. Give the right one's 001.")
        )
    elif link.way in ("absent-id", "absent-heading") and not tracing.system:
        outcome = "The link goes to a placeholder" if stands else "The link is left out"
        said.append(("link-unresolved", f"No record of the input is {{}}. {outcome}. Add the record, or correct it."))
    if fault == "S27":
        link.relation = None
        said.append(("link-related-in-hierarchy", "{} is both related and broader or narrower, which SKOS forbids "
                     "(S27). The related link is left out. Delete one."))  # fmt: skip
    elif fault == "cycle":
        said.append(("link-cycle", "The link to {} is part of a cycle of broader headings. Break the cycle."))
    if link.state == "deleted" and stands:
        said.append(("link-to-deleted", "The record of {} is deleted. Link to its replacement, or delete the link."))
    elif link.state == "live" and stands and tracing.kind:
        found, traced = mapping.kinds[link.kind].group, mapping.kinds[tracing.kind].group
        if found and traced and found != traced:
            stands = tracing.role != "parallel"  # nothing is the same as a thing of another kind
            outcome = "The link follows the number" if stands else "The link is left out"
            said.append(("link-other-kind", f"{{}} is traced as a {traced}, but its record is a {found}. {outcome}. "
                         "Correct the tag or the number."))  # fmt: skip
        elif found and tracing.text and link.heading and _share_no_word(tracing.text, link.heading):
            message = f'{{}} leads to "{_short(link.heading)}" in another file. The link follows the number.'
            said.append(("link-other-heading", f"{message} If the files are of two catalogues, convert them apart."))
    return stands, [
        Finding(code, "warning", text.replace("{}", _named(tracing), 1), tracing.field) for code, text in said
    ]
