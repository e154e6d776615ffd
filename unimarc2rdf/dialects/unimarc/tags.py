"""The language tag of a heading, from $7, $8 and its letters."""

from ..draft import quoted
from ..languages import Tags
from ..scripts import covers
from .display import Traced
from .draft import UnimarcDraft


def tags_of(draft: UnimarcDraft, traced: Traced, tag: str, authorized: bool) -> Tags:
    languages, coded, catalogue = draft.rules.languages, traced.coded, draft.catalogue
    declared, base = coded.script, coded.base
    if traced.base.isascii() and traced.base[:1].isalpha():
        letters = "Latn"
    else:
        letters = languages.letters(traced.base, declared)
    if letters != declared and letters and declared and not covers(declared, letters):
        message = f"$7 says {declared}, but {quoted(traced.text)} is in {letters}. The letters count. Correct $7."
        draft.find("script-contradicted", tag, message)
    if draft.dialect.romanized and authorized and letters == "Latn" and draft.authority.headings and tag[0] == "2":
        base = base or catalogue.language
    letters = letters or languages.letters(traced.text)
    return languages.tags(catalogue, coded.language or catalogue.language, base, letters, traced.worded, authorized)
