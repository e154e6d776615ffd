"""The forms of a name: 1XX headings, 4XX variants and the 7XX that are parallel headings."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Heading
from ..notes import first, values
from .display import Traced, read, tags_of
from .draft import Marc21Draft
from .linkage import linkage
from .numbers import elsewhere, real_world_objects
from .tracings import relationships, trace_counterpart

_NOT_DISPLAYED = ("a", "b", "c", "d")  # $w/3
_SOURCE_NOT_SPECIFIED = "4"


def heading(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    authority, traced = draft.authority, read(draft, rule, content)
    if not draft.admits_heading(traced.text, traced.type, tag):
        return
    if not authority.headings:
        _settle(draft, traced, tag, content)
    tags = tags_of(draft, traced, tag, authorized=True)
    authority.headings.append(Heading(tag, traced.text, tags.own, None, tags.script, pair="heading"))


def _settle(draft: Marc21Draft, traced: Traced, tag: str, content: str) -> None:
    kind = traced.kind
    if unreal := draft.rules.mapping.kinds[kind].unreal:
        designations = [text for field in draft.record.fields("368") for text in field.values("c")]
        kind = unreal if draft.unreal else draft.rules.kind(kind, " ".join(designations)) if designations else kind
    draft.settle_kind(kind, traced.type)
    if unreal and draft.entity == "person":
        for text in values(content, "d")[:1]:
            draft.years_in_heading(text, " ".join(values(content, "c")), tag)
    for code, text in traced.controls:
        if code == "0" and DELIMITER + "t" not in content.partition(DELIMITER + "0")[2]:  # else it numbers the name
            elsewhere(draft, text, tag)
        elif code == "7" and text.strip() == draft.authority.name:  # the Czech national file
            draft.number_code = code
    if traced.controls and DELIMITER + "t" not in content:
        real_world_objects(draft, tag, content)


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
    draft.authority.variants.append(form)


def parallel(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if content[1:2] != _SOURCE_NOT_SPECIFIED or any(code in "02" and text.strip() for code, text in traced.controls):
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


def _form(draft: Marc21Draft, traced: Traced, tag: str, content: str, authorized: bool) -> Heading:
    tags = tags_of(draft, traced, tag, authorized)
    form = Heading(tag, traced.text, tags.own, None, tags.script)
    if traced.controls and DELIMITER + "6" in content:
        form.pair = linkage(content)[1]
    return form
