"""The forms of a name: 2-- headings, 4-- variants and 7-- parallel headings."""

from ...mapping.schema import FieldRule
from ...model import Heading
from .. import dates
from ..draft import NOT_CODED
from ..notes import values
from .display import Traced
from .draft import UnimarcDraft
from .tags import read, tags_of
from .tracings import trace_named, trace_parallel


def heading(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    authority, traced = draft.authority, read(draft, rule, tag, content)
    if not draft.admits_heading(traced.text, traced.type, tag):
        return
    if not authority.headings:
        _settle(draft, traced)
        if draft.rules.mapping.kinds[authority.kind].entity in ("person", "family"):
            for text in values(content, "f")[:1]:
                start, end = dates.life(text)
                draft.date("start", start, 2, tag)
                draft.date("end", end, 2, tag)
    form = _form(draft, traced, tag, authorized=True)
    form.pair = "heading"
    if not authority.headings and not form.transliteration and len(traced.controls.get("7", "").strip()) < 4:
        form.transliteration = draft.transliteration  # 100$a/12 speaks of the first heading alone
    authority.headings.append(form)
    if rule.named or "1" in content:
        trace_named(draft, rule, tag, content)


def _settle(draft: UnimarcDraft, traced: Traced) -> None:
    kind = draft.rules.mapping.kinds[traced.kind]
    named = (kind.unreal if draft.unreal else "") or (kind.expression if draft.expression else "")
    draft.settle_kind(named or traced.kind, traced.type)
    draft.title_language = traced.title_language


def variant(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, tag, content)
    if not traced.text:
        draft.find("variant-empty", tag, "The field holds no variant. Complete or delete it.", "info")
        return
    form = _form(draft, traced, tag, authorized=False)
    form.relationship = rule.relationship
    if control := traced.controls.get("5", "").lower():
        form.relationship = draft.coded(draft.dialect.relationships["name"], control[0], tag, "$5/0")
        form.hidden = control[1:2] == "0"
    draft.authority.variants.append(form)


def parallel(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, tag, content)
    if trace_parallel(draft, traced, tag, content):
        return
    if traced.text:
        draft.authority.parallels.append(_form(draft, traced, tag, authorized=True, parallel=True))
    elif "3" not in traced.controls:
        draft.find("heading-empty", tag, "The field holds no heading. Complete or delete it.")


def _form(draft: UnimarcDraft, traced: Traced, tag: str, authorized: bool, parallel: bool = False) -> Heading:
    tags = tags_of(draft, traced, tag, authorized)
    form = Heading(tag, traced.text, tags.own, tags.catalogue if parallel and tags.native else None, tags.script)
    scripts = traced.controls.get("7", "")
    scheme = (scripts[7:8] if len(scripts) > 4 else scripts[3:4]).lower()
    if scheme not in NOT_CODED + "y":
        form.transliteration = draft.coded(draft.dialect.codes["transliteration"], scheme, tag, "$7/7")
    link = traced.controls.get("6", "")
    if link[:1] in ("a", "A"):
        form.pair = link[1:3]
    return form
