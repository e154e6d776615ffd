"""The forms of a name: 2-- headings, 4-- variants and 7-- parallel headings."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Heading
from ..notes import first
from .display import Traced, read
from .draft import UnimarcDraft
from .tags import tags_of
from .tracings import trace_named, trace_parallel


def heading(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    authority, traced = draft.authority, read(draft, rule, tag, content)
    if not draft.admits_heading(traced.text, traced.type, tag):
        return
    if not authority.headings:
        _settle(draft, traced)
        if draft.rules.mapping.kinds[authority.kind].entity in ("person", "family") and (years := first(content, "f")):
            draft.years_in_heading(years, first(content, "c"), tag)
    form = _form(draft, traced, tag, authorized=True)
    form.pair = "heading"
    if not authority.headings and not form.transliteration and len(traced.controls.get("7", "").strip()) < 4:
        form.transliteration = draft.transliteration  # 100$a/12 speaks of the first heading alone
    authority.headings.append(form)
    if rule.named or DELIMITER + "1" in content:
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
    form.relationship, form.hidden = traced.coded.name or rule.relationship, traced.coded.hidden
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
    own, catalogue, native, script = tags_of(draft, traced, tag, authorized)
    form = Heading(
        tag, traced.text, own, catalogue if parallel and native else None, script, traced.coded.transliteration
    )
    if "6" in traced.controls and traced.controls["6"][:1] in ("a", "A"):
        form.pair = traced.controls["6"][1:3]
    return form
