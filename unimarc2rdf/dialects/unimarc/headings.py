"""The forms of a name: 2-- headings, 4-- variants and 7-- parallel headings."""

from msgspec import structs

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import AGENT, Heading
from ..dates import lifetime
from ..notes import first
from .display import Traced, read
from .draft import UnimarcDraft
from .tags import tags_of
from .tracings import trace_counterpart, trace_named, trace_parallel


def heading(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    authority, traced = draft.authority, read(draft, rule, tag, content)
    if not draft.admits_heading(traced.text, traced.type, tag):
        return
    leading = not authority.headings
    if leading:
        _settle(draft, traced, tag, content)
    form = _form(draft, traced, tag, authorized=True)
    form.pair = "heading"
    if leading and not form.transliteration and len(traced.controls.get("7", "").strip()) < 4:
        form.transliteration = draft.transliteration  # 100$a/12 speaks of the first heading alone
    authority.headings.append(form)
    pattern = draft.dialect.headings[rule.heading]
    for fuller, shorter in pattern.shown_as.items():
        if first(content, fuller).strip() and first(content, shorter).strip():
            plain = structs.replace(pattern, shown_as={}, hidden=pattern.hidden + fuller)
            authority.variants.append(_form(draft, read(draft, rule, tag, content, plain), tag, authorized=False))
    if rule.named or DELIMITER + "1" in content:
        trace_named(draft, rule, tag, content)
    if leading and draft.entity in ("work", "expression"):
        _join_parts(draft, rule, traced, tag, content)


def _settle(draft: UnimarcDraft, traced: Traced, tag: str, content: str) -> None:
    expression = draft.rules.mapping.kinds[traced.kind].expression if draft.expression else ""
    draft.settle_kind(expression or traced.kind, traced.type, traced.text)
    if traced.title_language:
        draft.title_language = traced.title_language
        draft.fallbacks["language"] = draft.prose(traced.title_language.strip(".,;: "))
    if draft.entity in ("person", "family") and (years := first(content, "f")):
        lifetime.years_of_name(draft, years, first(content, "c"), tag)
    elif draft.authority.kind == "meeting" and (years := first(content, "f")):
        lifetime.years_of_meeting(draft, years, tag)


def _join_parts(draft: UnimarcDraft, rule: FieldRule, traced: Traced, tag: str, content: str) -> None:
    """Where no $3 gives the record of the author or of the work, the heading may."""
    named = {name for tracing in draft.authority.tracings for name in tracing.relationships}
    if "creator" not in named:
        draft.imply(tag, traced.name, AGENT, "creator")
    if draft.entity == "expression" and "work-expressed" not in named:
        patterns = draft.dialect.headings
        pattern = patterns[rule.heading]
        codes = patterns.get(pattern.title, pattern).of_expression
        # In a name and title, the same codes may mean something else before the title.
        start = max(content.find(DELIMITER + "t"), content.rfind(DELIMITER + "1"), 0) if traced.name else 0
        head, *parts = content[start:].split(DELIMITER)
        kept = [part for part in parts if part[:1] not in codes]
        if len(kept) < len(parts):
            work = read(draft, rule, tag, DELIMITER.join([content[:start] + head, *kept]))
            draft.imply(tag, work.text, "title", "work-expressed")


def variant(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, tag, content)
    if not traced.text:
        draft.find("variant-empty", tag, "The field holds no variant. Complete or delete it.", "info")
        return
    form = _form(draft, traced, tag, authorized=False)
    form.relationship, form.hidden = traced.coded.name or rule.relationship, traced.coded.hidden
    draft.authority.variants.append(form)
    if draft.dialect.variants_of_other_systems:
        trace_counterpart(draft, traced, tag, content)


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
