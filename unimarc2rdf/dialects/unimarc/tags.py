"""The language tag of a heading, from $7, $8 and its letters."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ..draft import quoted
from ..languages import Tags
from ..scripts import covers
from .display import Traced, take_apart
from .draft import UnimarcDraft


def read(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> Traced:
    if tag[0] == "5":  # $p holds the words or the years of the link, and is no part of the heading
        content = content.replace(DELIMITER + "p", DELIMITER + "P")
    return take_apart(content, draft.dialect.headings[rule.heading], draft.rules, draft.dialect)


def tags_of(draft: UnimarcDraft, traced: Traced, tag: str, authorized: bool) -> Tags:
    languages, controls = draft.rules.languages, traced.controls
    declared = ""
    if scripts := controls.get("7"):
        # 1991 gives one script; later editions give the catalogue's and then the heading's.
        code = (scripts[4:6] if len(scripts) > 5 else scripts[:2]).lower()
        declared = "" if code == "zz" else draft.coded(draft.dialect.codes["script"], code, tag, "a script in $7")
    letters = languages.letters(traced.base, declared)
    if letters and declared and not covers(declared, letters):
        message = f"$7 says {declared}, but {quoted(traced.text)} is in {letters}. The letters count. Correct $7."
        draft.find("script-contradicted", tag, message)
    language, base = draft.catalogue.language, ""
    if codes := controls.get("8"):
        language, base = draft.language(codes[:3], tag) or language, draft.language(codes[3:6], tag)
    if not base and draft.comarc and len(local := controls.get("9", "").strip()) == 3:
        base = draft.language(local, tag)
    letters = letters or languages.letters(traced.text)
    return languages.tags(draft.catalogue, language, base, letters, traced.worded, authorized)
