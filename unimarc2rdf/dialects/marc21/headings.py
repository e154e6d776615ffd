"""The forms of a name: 1XX headings, 4XX variants and the 7XX that are parallel headings."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Heading
from ..dates import lifetime
from ..notes import first, values
from ..text import unmarked
from .display import Traced, read, tags_of
from .draft import Marc21Draft
from .linkage import linkage
from .numbers import elsewhere, real_world_objects
from .tracings import is_own_record, relationships, trace_counterpart

_NOT_DISPLAYED = ("a", "b", "c", "d")  # $w/3
_SOURCE_NOT_SPECIFIED = "4"
_OF_THE_NAME = "in a name and title, it may stand for the name alone"


def heading(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    authority, traced = draft.authority, read(draft, rule, content)
    if not draft.admits_heading(traced.text, traced.type, tag):
        return
    if not authority.headings:
        _settle(draft, rule, traced, content)
    elif traced.controls:
        for code in {code for code, _ in traced.controls} & {"0", "1"}:
            draft.withhold(code)
    tags = tags_of(draft, traced, tag, authorized=True)
    authority.headings.append(Heading(tag, traced.text, tags.own, None, tags.script, pair="heading"))


def _settle(draft: Marc21Draft, rule: FieldRule, traced: Traced, content: str) -> None:
    kind, tag = traced.kind, draft.tag
    if "368" in draft.record.tags and draft.rules.mapping.kinds[kind].unreal:
        designations = [text for field in draft.record.fields("368") for text in values(field.content, "abc")]
        kind = draft.rules.kind(kind, "; ".join(designations))
    draft.settle_kind(kind, traced.type, traced.text)
    if draft.entity in ("work", "expression"):
        _join_parts(draft, rule, traced, content)
    elif DELIMITER + "d" in content and draft.entity == "person":
        lifetime.years_of_name(draft, first(content, "d"), " ".join(values(content, "c")), tag)
    elif DELIMITER + "d" in content and draft.entity == "body":
        lifetime.years_of_meeting(draft, first(content, "d"), tag)
    if not traced.controls:
        return
    for text in traced.control("0"):
        if DELIMITER + "t" in content.partition(DELIMITER + "0")[2]:
            draft.withhold("0", _OF_THE_NAME)
        else:
            elsewhere(draft, text, tag)
    if DELIMITER + "t" not in content:
        real_world_objects(draft, tag, content)
    elif traced.control("1"):
        draft.withhold("1", _OF_THE_NAME)


def _join_parts(draft: Marc21Draft, rule: FieldRule, traced: Traced, content: str) -> None:
    """The heading of a work names its creator, and that of an expression also its work and its language."""
    draft.imply(draft.tag, traced.name, traced.name_type, "creator")
    if draft.entity != "expression":
        return
    pattern = draft.dialect.headings[rule.heading]
    pattern = draft.dialect.headings.get(pattern.title, pattern)
    work = DELIMITER.join([part for part in content.split(DELIMITER) if part[:1] not in pattern.of_expression])
    draft.imply(draft.tag, read(draft, rule, work).text, "title", "work-expressed")
    if pattern.language and (language := unmarked(first(content, pattern.language)).strip(".,;: ")):
        draft.fallbacks["language"] = draft.prose(language)


def variant(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if not traced.text:
        draft.find("variant-empty", tag, "The field holds no variant. Complete or delete it.", "info")
        return
    form = _form(draft, traced, tag, content, authorized=False)
    form.relationship = rule.relationship
    if traced.controls:
        known, control = draft.rules.mapping.relationships, first(content, "w").lower()
        named = [name for name in relationships(draft, traced, tag) if known[name].variant]
        earlier = draft.dialect.relationships["earlier-form"].get(control[2:3])
        form.relationship = named[0] if named else earlier or rule.relationship
        form.hidden = control[3:4] in _NOT_DISPLAYED
        if not named and traced.control("4"):
            draft.withhold("4", "a variant has no property for it")
    draft.authority.variants.append(form)


def parallel(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if traced.text and is_own_record(draft, traced):
        language = draft.rules.system_language(first(content, "2").strip().lower())
        tags = tags_of(draft, traced, tag, True, language)
        draft.authority.parallels.append(Heading(tag, traced.text, tags.own, None, tags.script))
    elif content[1:2] != _SOURCE_NOT_SPECIFIED or any(code in "012" and text.strip() for code, text in traced.controls):
        trace_counterpart(draft, traced, tag, content)
    elif traced.text:
        draft.authority.parallels.append(_form(draft, traced, tag, content, authorized=True))
    else:
        draft.find("heading-empty", tag, "The field holds no heading. Complete or delete it.")


def subdivision_form(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if traced.text:
        form = _form(draft, traced, tag, content, authorized=False)
        form.hidden = True
        draft.authority.variants.append(form)


def unlinked_script(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Only an 880 that could not be given its partner's tag is still one."""
    draft.find("script-unlinked", tag, "$6 does not say which field this one stands for, so it is left out. Add it.")
    draft.withhold("", "$6 does not say which field it stands for")


def _form(draft: Marc21Draft, traced: Traced, tag: str, content: str, authorized: bool) -> Heading:
    tags = tags_of(draft, traced, tag, authorized)
    form = Heading(tag, traced.text, tags.own, None, tags.script)
    if traced.controls and DELIMITER + "6" in content:
        form.pair = linkage(content)[1]
    return form
