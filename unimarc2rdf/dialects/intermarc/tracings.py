"""The 3XX and 5XX, which link to another record by its number and copy its heading."""

from ...mapping.schema import FieldRule, Pattern
from ...model import Tracing
from ..notes import values
from ..punctuation import Subfields, has_word
from .display import form_of, show, subfields_of
from .draft import UNCONFIRMED, IntermarcDraft


def link(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    subfields = subfields_of(draft, content)
    pattern = _pattern(draft, rule, content, subfields)
    own = "rs" if tag in draft.dialect.codes["dated-link"] else "r"
    copied = [(code, _unbracketed(text) if code == "t" else text) for code, text in subfields if code not in own]
    shown = show(draft, copied, pattern, content)
    number = "".join(values(content, "3")[:1]).replace(" ", "")
    language = form_of(draft, shown, tag, False).language
    tracing = Tracing(tag, "link", shown.text, language, shown.kind, shown.type, number)
    _relate(draft, tracing, rule, content[:1].strip() or "#")
    words = "".join(values(content, "r")[:1])
    years = [text for code, text in subfields if code == "s" and code in own]
    if has_word(words):
        tracing.phrase = words
    elif words:  # the link between two places has a bare date there
        years.insert(0, words)
    tracing.years = ", ".join(years)
    tracing.phrase_language = draft.catalogue.language
    if number in draft.linked and not (words or years):
        for code, _ in copied:  # the first link to a record labels it
            draft.withhold(code)
    if number:
        draft.linked.add(number)
    draft.trace(tracing)


def _pattern(draft: IntermarcDraft, rule: FieldRule, content: str, subfields: Subfields) -> Pattern:
    """That of the tag in $9, else the row's, else the record's own. A subject may link to a subject of any tag."""
    dialect, codes = draft.dialect, [code for code, _ in subfields]
    target = dialect.rule("".join(values(content, "9")[:1]))
    own = "topic" if draft.authority.system else draft.pattern
    pattern = dialect.headings[(target.heading if target else "") or rule.heading or own or "topic"]
    if pattern.kind == "title" and "t" in codes:  # the author, and the title as it is displayed
        name = set(codes[: codes.index("t")])
        return dialect.headings["person-title" if name <= set("adehmru") else "body-title"]
    return pattern


def _unbracketed(title: str) -> str:
    """A link has the title of a musical work in square brackets, which its own record lacks."""
    return title[1:].removesuffix("]") if title[0] == "[" else title


def _relate(draft: IntermarcDraft, tracing: Tracing, rule: FieldRule, indicator: str) -> None:
    """The tag tells broader from narrower. What more the link means depends on the type of the record."""
    known = draft.rules.mapping.relationships
    table = {} if draft.authority.system else draft.dialect.relationships.get(draft.pattern, {})
    if name := table.get(f"{tracing.field} {indicator}"):
        tracing.relationships = (name,)
    elif indicator not in "#|":
        draft.withhold_at(f"{tracing.field}/indicator", f"{UNCONFIRMED}, so the link is a general one")
    tracing.relation = known[rule.relationship or name or "related"].skos
