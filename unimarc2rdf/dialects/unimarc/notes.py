"""The notes and sources that need more than their row of the mapping."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from .. import dates, notes
from ..notes import first, values
from ..punctuation import described
from .draft import UnimarcDraft
from .tracings import free_text


def note(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    language = draft.language(first(content, "8")[:3], tag) if DELIMITER + "8" in content else ""
    notes.note(draft, rule, tag, content, language)


def see_note(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    note(draft, rule, tag, content)
    free_text(draft, tag, content, "see")


def deleted_heading(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    _change_note(draft, tag, content)
    if draft.authority.deleted:
        free_text(draft, tag, content, "successor")


def replaced_heading(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    _change_note(draft, tag, content)
    for text in filter(None, map(draft.clean_heading, values(content, "b"))):
        form = draft.form(text, tag, base=described(text, text, "")[1])
        form.hidden = True
        draft.authority.variants.append(form)


def _change_note(draft: UnimarcDraft, tag: str, content: str) -> None:
    """The words, the headings and, in brackets, the date."""
    words = [*values(content, "a"), "; ".join(map(draft.clean_heading, values(content, "b")))]
    for text in values(content, "d")[:1]:
        try:
            words.append(f"({dates.day(text)[0]})")
        except dates.InvalidDate:
            draft.invalid_date(text, tag)
    if text := " ".join(filter(None, words)):
        draft.authority.notes.append(("skos:changeNote", draft.prose(text)))


def web_address(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    notes.web_address(draft, rule, tag, content, "dct:source" if values(content, "e") else "rdfs:seeAlso")


def counterpart(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    notes.counterpart(draft, draft.dialect.codes["counterpart"], content, first(content, "2"))
