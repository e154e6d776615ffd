"""Rules for what only the whole input shows. Those for numbers, absent targets and the hierarchy are the linker's."""

from ..dialects.draft import quoted
from .rule import Faults, rule
from .tables import Tables


@rule("heading-repeated", "warning")
def heading_repeated(tables: Tables) -> Faults:
    """Two records of one type, catalogue language and subject system have the same heading, letter case and
    punctuation aside.
    """
    for n, id, field, text, other in tables.repeated_headings():
        yield f"{quoted(text)} is also the heading of {_record(other)}. Merge the two, or qualify one.", field, id, n


@rule("variant-is-heading", "warning")
def variant_is_heading(tables: Tables) -> Faults:
    """A variant in one record is the heading of another, so a reader is sent away from a heading that is in use."""
    advice = "Qualify the variant, make it a see also link, or merge the records."
    for n, id, field, text, other_n, other, other_field in tables.clashing_variants():
        if n > other_n:
            yield f"The variant {quoted(text)} is the heading of {_record(other)}. {advice}", field, id, n
        else:
            message = f"The heading {quoted(text)} is a variant ({field}) in {_record(id)}. {advice}"
            yield message, other_field, other, other_n


@rule("link-text-outdated", "warning")
def link_text_outdated(tables: Tables) -> Faults:
    """A tracing finds its target by number, but its text is no heading of that record."""
    for n, id, field, text, heading, other in tables.outdated_tracings():
        # Long headings often differ only after the part that a message has room for.
        shorter = min(len(text), len(heading))
        alike = next((at for at in range(shorter) if text[at] != heading[at]), shorter)
        if (start := text.rfind(" ", 0, max(alike - 20, 0))) > 30:
            text, heading = "…" + text[start:], "…" + heading[start:]
        message = f"The tracing reads {quoted(text)}, but the heading of {_record(other)} is {quoted(heading)}."
        yield f"{message} Copy the heading, or correct the number.", field, id, n


@rule("link-unanswered", "warning")
def link_unanswered(tables: Tables) -> Faults:
    """A record links to an earlier or a later name, and the record of that name does not say the opposite."""
    for n, id, heading, field, heading_field, other_n, other, traced, said, echoed in tables.unanswered_sequences():
        opposite = "later" if said == "earlier" else "earlier"
        if n > other_n:
            answer = "says the same of this one" if echoed else f"does not give this one as its {opposite} name"
            message = f"{quoted(traced)} is given as the {said} name, but {_record(other)} {answer}."
            yield f"{message} {'Correct one' if echoed else 'Add the link there'}.", field, id, n
        else:
            message = f"This is the {said} name of {quoted(heading)}, according to {_record(id)}."
            yield f"{message} Add a link to it as the {opposite} name.", "5" + heading_field[1:], other, other_n


RULES = (heading_repeated, variant_is_heading, link_text_outdated, link_unanswered)


def _record(id: str | None) -> str:
    return f"the record with 001 {id[:100]}" if id else "a record without a number"
