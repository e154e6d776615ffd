"""The forms of a name: the 1XX, which is repeated for parallel forms, and the 4XX."""

from ...mapping.schema import FieldRule
from ...model import Tracing
from ..dates import lifetime
from ..notes import first, values
from .codes import describe_entity
from .display import Shown, form_of, show, subfields_of
from .draft import IntermarcDraft


def heading(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    if rule.named and _has_title(draft):
        _add_author(draft, rule, tag, content)
        return
    authority, pattern = draft.authority, draft.dialect.headings[rule.heading]
    leading = not authority.headings
    shown = show(draft, subfields_of(draft, content), pattern, content, _names(draft))
    if values(content, "3"):
        draft.withhold("3", "only the name of an author links to another record")
    if not draft.admits_heading(shown.text, shown.type, tag):
        return
    if leading:
        draft.pattern = rule.heading
        _settle(draft, shown, tag, content)
    form = form_of(draft, shown, tag, authorized=True)
    form.pair = "heading"
    authority.headings.append(form)
    for author in draft.authors.values() if leading else ():
        if draft.attributes:
            draft.trace(author)
        elif author.number:
            draft.withhold_at(f"{author.field}$3", "the record describes no entity")


def _settle(draft: IntermarcDraft, shown: Shown, tag: str, content: str) -> None:
    meeting = shown.kind == "body" and draft.general[21:22] == "1"
    draft.settle_kind("meeting" if meeting else shown.kind, shown.type, shown.text)
    describe_entity(draft)
    years = values(content, "d")
    if len(years) == 1 and draft.entity in ("person", "family"):
        lifetime.years_of_name(draft, years[0], " ".join(values(content, "e")), tag)
    elif len(set(years)) == 1 and meeting:
        lifetime.years_of_meeting(draft, years[0], tag)


def _has_title(draft: IntermarcDraft) -> bool:
    rows = [draft.dialect.rule(tag) for tag in draft.record.tags if tag[0] == "1"]
    return any(row and row.use == "heading" and draft.dialect.headings[row.heading].kind == "title" for row in rows)


def _add_author(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """Each of them once, in the first form of the name."""
    shown = show(draft, subfields_of(draft, content), draft.dialect.headings[rule.heading], content)
    number, language = first(content, "3").strip(), form_of(draft, shown, tag, False).language
    author = Tracing(tag, "entity", shown.text, language, shown.kind, shown.type, number, relationships=(rule.named,))
    if draft.authors.setdefault(number or shown.text, author) is not author:
        draft.withhold("")


def _names(draft: IntermarcDraft) -> str:
    return " ; ".join([author.text for author in draft.authors.values() if author.text])


def variant(draft: IntermarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    dialect = draft.dialect
    pattern = dialect.headings[rule.heading]
    authored = rule.heading == draft.pattern and content[:1] != "0"  # 0 is an anonymous work
    shown = show(draft, subfields_of(draft, content), pattern, content, _names(draft) if authored else "")
    if not shown.text:
        draft.find("variant-empty", tag, "The field holds no variant. Complete or delete it.", "info")
        return
    form, coded = form_of(draft, shown, tag, authorized=False), shown.coded
    if pattern.kind == "person":
        form.relationship = dialect.relationships["name"].get(coded.name_type, "")
    if coded.name_type and not form.relationship:
        draft.withhold_at(f"{tag}$w/03")
    form.hidden = coded.display in dialect.codes["hidden"]
    if coded.display and not form.hidden:
        draft.withhold_at(f"{tag}$w/09")
    draft.authority.variants.append(form)
