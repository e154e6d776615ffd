"""The notes and sources that need more than their row of the mapping."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Heading
from .. import dates, notes
from ..notes import first, values
from ..punctuation import described
from ..text import clean_heading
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
    languages, catalogue = draft.rules.languages, draft.catalogue
    for text in filter(None, map(clean_heading, values(content, "b"))):
        letters = languages.letters(described(text, text, "")[1]) or languages.letters(text)
        tags = languages.tags(catalogue, catalogue.language, "", letters, False, False)
        draft.authority.variants.append(Heading(tag, text, tags.own, script=tags.script, hidden=True))


def _change_note(draft: UnimarcDraft, tag: str, content: str) -> None:
    """The words, the headings and, in brackets, the date."""
    words = [*values(content, "a"), "; ".join(map(clean_heading, values(content, "b")))]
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
    if draft.authority.deleted or values(content, "z"):  # $z is the date when the address was withdrawn
        return
    term = draft.dialect.codes["counterpart"].get(content[1:2], "skos:relatedMatch")
    agencies = draft.rules.agencies
    for text in values(content, "u"):
        if draft.address(text, tag) and (name := draft.identified(text, tag, any_address=True)):
            heading, thing = agencies.addresses(name)
            draft.authority.notes.append((term, heading) if heading else ("rdfs:seeAlso", thing))
