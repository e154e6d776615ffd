"""Rules for what only the whole input shows. Those for numbers, absent targets and the hierarchy are the linker's."""

from ..dialects.draft import quoted
from .base import Faults, rule
from .tables import Named, Tables


@rule("heading-repeated", "warning")
def heading_repeated(tables: Tables) -> Faults:
    """Two records of one type, catalogue language and subject system have the same heading, letter case and
    punctuation aside.
    """
    for one, other in tables.repeated_headings():
        yield _at(one, f"{quoted(one.text)} is also the heading of {_record(other)}. Merge the two, or qualify one.")


@rule("variant-is-heading", "warning")
def variant_is_heading(tables: Tables) -> Faults:
    """A variant in one record is the heading of another, so a reader is sent away from a heading that is in use."""
    advice = "Qualify the variant, make it a see also link, or merge the records."
    for one, other in tables.clashing_variants():
        if one.n > other.n:
            yield _at(one, f"The variant {quoted(one.text)} is the heading of {_record(other)}. {advice}")
        else:
            yield _at(other, f"The heading {quoted(one.text)} is a variant ({one.field}) in {_record(one)}. {advice}")


@rule("link-text-outdated", "warning")
def link_text_outdated(tables: Tables) -> Faults:
    """A tracing finds its target by number, but its text is no heading of that record."""
    for one, other in tables.outdated_tracings():
        text, heading = one.text, other.text
        # Long headings often differ only after the part that a message has room for.
        shorter = min(len(text), len(heading))
        alike = next((at for at in range(shorter) if text[at] != heading[at]), shorter)
        if (start := text.rfind(" ", 0, max(alike - 20, 0))) > 30:
            text, heading = "…" + text[start:], "…" + heading[start:]
        message = f"The tracing reads {quoted(text)}, but the heading of {_record(other)} is {quoted(heading)}."
        yield _at(one, f"{message} Copy the heading, or correct the number.")


@rule("link-unanswered", "warning")
def link_unanswered(tables: Tables) -> Faults:
    """A record links to an earlier or a later name, and the record of that name does not say the opposite."""
    for one, other, said, echoed in tables.unanswered_sequences():
        opposite = "later" if said == "earlier" else "earlier"
        if one.n > other.n:
            answer = "says the same of this one" if echoed else f"does not give this one as its {opposite} name"
            message = f"{quoted(other.text)} is given as the {said} name, but {_record(other)} {answer}."
            yield f"{message} {'Correct one' if echoed else 'Add the link there'}.", other.field, one.id, one.n
        else:
            message = f"This is the {said} name of {quoted(one.text)}, according to {_record(one)}."
            tag = other.field if other.field[0] == "3" else "5" + one.field[1:]  # INTERMARC has these links in 301
            yield f"{message} Add a link to it as the {opposite} name.", tag, other.id, other.n


RULES = (heading_repeated, variant_is_heading, link_text_outdated, link_unanswered)


def _at(place: Named, message: str) -> tuple[str, str, str | None, int]:
    return message, place.field, place.id, place.n


def _record(one: Named) -> str:
    return f"the record with 001 {one.id[:100]}" if one.id else "a record without a number"
