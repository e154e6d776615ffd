"""The language tag of a heading, from $7, $8 and its letters."""

from ..draft import quoted
from ..languages import Tags
from ..scripts import covers
from .display import Traced
from .draft import UnimarcDraft


def tags_of(draft: UnimarcDraft, traced: Traced, tag: str, authorized: bool) -> Tags:
    languages, coded, catalogue = draft.rules.languages, traced.coded, draft.catalogue
    declared, base = coded.script, coded.base
    letters = languages.letters(traced.base, declared)
    if letters != declared and letters and declared and not covers(declared, letters):
        message = f"$7 says {declared}, but {quoted(traced.text)} is in {letters}. The letters count. Correct $7."
        draft.find("script-contradicted", tag, message)
    if draft.comarc and not base and len(local := traced.controls.get("9", "").strip()) == 3:
        base = draft.language(local, tag)
    letters = letters or languages.letters(traced.text)
    return languages.tags(catalogue, coded.language or catalogue.language, base, letters, traced.worded, authorized)
