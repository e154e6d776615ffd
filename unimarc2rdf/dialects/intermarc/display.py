"""The heading in a 1XX, 3XX, 4XX or 5XX, as the BnF displays it, and the codes of its $w."""

import re
from typing import NamedTuple

from ...codec.record import DELIMITER
from ...mapping.schema import Pattern
from ...model import Heading
from ..notes import first
from ..punctuation import Display, Subfields, compose, has_word, join
from .draft import IntermarcDraft

_MONTH_OR_DAY = re.compile(r"\d\d", re.ASCII).fullmatch


class Coded(NamedTuple):
    """The positions of $w whose meaning is confirmed; "" for one that is not set. The letters tell the script."""

    name_type: str
    transliteration: str
    language: str
    display: str


class Shown(NamedTuple):
    text: str
    base: str  # the part whose letters tell the script
    worded: bool  # whether the cataloguer added words to the name
    kind: str
    type: str
    coded: Coded


def subfields_of(draft: IntermarcDraft, content: str) -> Subfields:
    """Those that hold text, clean. The month and the day of a meeting join their year."""
    found: Subfields = []
    for part in content.split(DELIMITER)[1:]:
        code = part[:1]
        if "a" <= code <= "z" and code != "w" and (text := draft.clean_heading(part[1:])):
            if code in "kj" and found and found[-1][0] == "d" and _MONTH_OR_DAY(text):
                found[-1] = ("d", f"{found[-1][1]}-{text}")
            else:
                found.append((code, text))
    return found


def show(draft: IntermarcDraft, subfields: Subfields, pattern: Pattern, content: str, author: str = "") -> Shown:
    """`author` goes before a title. `content` is the whole field, for its indicators and its $w."""
    dialect, rules, coded = draft.dialect, draft.rules, _coded(first(content, "w"))
    main: Subfields = []
    parts = [main]
    for code, text in subfields:
        if code in dialect.subdivisions:
            parts.append([("a", text)])
        else:
            parts[-1].append((code, text))
    kind, codes = pattern.kind, [code for code, _ in main]
    if pattern.title and "t" in codes:
        at = codes.index("t")
        author = _composed(draft, main[:at], dialect.headings[pattern.name])[0]
        main, pattern = [("a", main[at][1]), *main[at + 1 :]], dialect.headings[pattern.title]
        kind = pattern.kind
    text, base, qualifiers = _composed(draft, main, dialect.headings.get(pattern.name, pattern))
    if author and text:
        text, kind = join(author, ". ", text), "name-title"
    elif rules.mapping.kinds[kind].group == "person":
        kind = _kind_of_name(draft, kind, content, coded)
    row, worded = rules.mapping.kinds[kind], bool(has_word(qualifiers) or has_word(author.partition("(")[2]))
    if len(parts) > 1 and text:
        rest = [_composed(draft, part, dialect.headings["topic"])[0] for part in parts[1:]]
        text, kind, worded = dialect.subdivision_mark.join([text, *rest]), "subdivided", True
    elif "s" in codes:  # "X dans la liturgie" is about X
        kind = "topic"
    elif not set(pattern.expression).isdisjoint(codes):
        kind = row.expression or kind
    elif worded:
        kind = rules.kind(kind, qualifiers)
    return Shown(text, base, worded, kind, row.type, coded)


def _coded(text: str) -> Coded:
    if len(text) < 10 and text[4:5] in (" ", "."):  # it lost a blank at its start, so that its script is not at /4
        text = ""
    name_type, transliteration, language, display = text[3:4], text[5:6], text[6:9], text[9:10]
    return Coded(*(code.strip(" .#|") for code in (name_type, transliteration, language, display)))


def _kind_of_name(draft: IntermarcDraft, kind: str, content: str, coded: Coded) -> str:
    """A link has no indicator for a family, so its qualifier counts too. A shared pseudonym is no one person."""
    dialect = draft.dialect
    if content[1:2] == "5" or first(content, "e").strip().lower().partition(" ")[0] in dialect.codes["family"]:
        return "family" if kind == "person" else "fictitious-family"
    return "persona" if dialect.relationships["name"].get(coded.name_type) == "shared-pseudonym" else kind


def _composed(draft: IntermarcDraft, subfields: Subfields, pattern: Pattern) -> Display:
    codes, hidden = {code for code, _ in subfields}, pattern.hidden
    if "u" in codes and "h" in codes and "u" not in hidden:  # the same number, for filing
        hidden += "u"
        draft.withhold("u")
    order = pattern.direct_order if pattern.direct_order and "m" not in codes else pattern.order
    shown: Subfields = []
    for code, text in subfields:
        if code == "c" and pattern.kind == "place" and shown and shown[-1][0] == "c":  # a place within a wider one
            shown[-1] = (code, join(shown[-1][1], ", ", text))
        elif code not in hidden:
            shown.append((code, text))
    return compose(shown, pattern, order)


def form_of(draft: IntermarcDraft, shown: Shown, tag: str, authorized: bool) -> Heading:
    """A form in a language whose code is not known is in no language, and not in the catalogue's."""
    languages, catalogue, coded = draft.rules.languages, draft.catalogue, shown.coded
    language = ""
    if draft.is_listed(coded.language):
        language = draft.language(coded.language, tag)
    elif coded.language:
        language = "und"
        draft.withhold_at(f"{tag}$w/06-08")
    letters = languages.letters(shown.base) or languages.letters(shown.text)
    tags = languages.tags(catalogue, catalogue.language, language, letters, shown.worded, authorized)
    scheme = draft.dialect.codes["transliteration"].get(coded.transliteration, "")
    if coded.transliteration and not scheme:
        draft.withhold_at(f"{tag}$w/05")
    return Heading(tag, shown.text, tags.own, None, tags.script, scheme)
