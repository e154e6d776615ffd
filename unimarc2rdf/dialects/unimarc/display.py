"""A field of the 2--, 4--, 5--, 6-- or 7-- block, taken apart into its heading and its control subfields."""

from msgspec import Struct

from ...codec.record import DELIMITER
from ...mapping.schema import Dialect, FieldRule, Pattern
from ..punctuation import Display, Subfields, compose, described, has_word, join
from .controls import Coded, read_codes
from .draft import UnimarcDraft

_CONTROLS = frozenset("023456789")


class Traced(Struct, gc=False):
    """A heading as one field gives it."""

    text: str
    base: str
    worded: bool  # whether the cataloguer added words to the name
    kind: str
    type: str
    partial: bool  # subdivisions with nothing before them
    title_language: str
    controls: dict[str, str]  # the first subfield of each code that is no part of the heading, as it stands
    coded: Coded
    name: str  # of a name and title, the name alone


def read(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str, pattern: Pattern | None = None) -> Traced:
    rules, dialect, clean_heading = draft.rules, draft.dialect, draft.clean_heading
    pattern = pattern or dialect.headings[rule.heading]
    indicators, *parts = content.split(DELIMITER)
    controls: dict[str, str] = {}
    subfields: Subfields = []
    subdivisions: list[str] = []
    for part in parts:
        code = part[:1]
        if code in _CONTROLS and code not in controls:
            controls[code] = part[1:]
        elif code < "a" or code > "z":
            if code == "1" and part[1:4].isdecimal() and (pattern.name or not subfields):
                subfields.append((code, part[1:]))
            elif code == "1":
                draft.withhold(code, "it begins no embedded field")
            elif code not in controls:
                controls[code] = part[1:]
            elif code in "02578" or (code == "3" and rule.use == "link"):
                draft.withhold(code)
        elif code == "p" and rule.use == "link":  # the words or the years of the link
            controls.setdefault(code, part[1:])
        elif text := clean_heading(part[1:]):
            if code in dialect.subdivisions:
                subdivisions.append(text)
            else:
                subfields.append((code, text))
    if not subfields and not subdivisions and "A" in controls:  # typed in capitals
        return read(draft, rule, tag, DELIMITER.join([indicators, *(part[:1].lower() + part[1:] for part in parts)]))

    name, last = "", pattern
    if pattern.name or (subfields and subfields[0][0] == "1"):
        (text, base, qualifiers), name, last, subfields = _name_and_title(subfields, indicators, pattern, dialect)
    else:
        text, base, qualifiers = _simple(subfields, indicators, pattern)
    language, expression = "", False
    if last.language and len(subfields) > 1:
        of_title = dict(subfields)
        language, expression = of_title.get(last.language, ""), not of_title.keys().isdisjoint(last.expression)
    kind = pattern.first_indicator.get(indicators[:1], pattern.kind) if pattern.first_indicator else pattern.kind
    row = rules.mapping.kinds[kind]
    worded = bool(subdivisions or (qualifiers and has_word(qualifiers)))
    text = text.strip(",;: ")
    partial = not text
    if subdivisions:
        kind = "subdivided"
        text = dialect.subdivision_mark.join([text, *subdivisions] if text else subdivisions)
    elif language or expression:
        kind = row.expression or kind
    elif worded and row.unreal:
        kind = rules.kind(kind, qualifiers)
    scripts, languages = controls.get("7", ""), controls.get("8", "")
    if dialect.language_subfield and len(local := controls.get(dialect.language_subfield, "")) == 3 and local.isalpha():
        scripts = "" if dialect.language_subfield == "7" else scripts
        languages = languages if languages[3:6].strip() else languages[:3].ljust(3) + local
    coded = read_codes(rules, tag, rule.use, controls.get("5", ""), scripts, languages)
    if coded.findings:
        draft.authority.findings += coded.findings
    return Traced(text, base, worded, kind, row.type, partial, language, controls, coded, name)


def _simple(subfields: Subfields, indicators: str, pattern: Pattern) -> Display:
    """The display of a name or a title."""
    if len(subfields) == 1 and subfields[0][0] == "a":
        return described(subfields[0][1], subfields[0][1], "")
    by_code, order = dict(subfields), pattern.order
    if not by_code.keys().isdisjoint(pattern.hidden):
        subfields = [subfield for subfield in subfields if subfield[0] not in pattern.hidden]
    for fuller, shorter in pattern.shown_as.items() if pattern.shown_as else ():
        if fuller in by_code:
            subfields = [(shorter if code == fuller else code, text) for code, text in subfields if code != shorter]
            by_code = dict(subfields)
    if pattern.direct_order and indicators[1:2] != "1" and (indicators[1:2] == "0" or "b" not in by_code):
        order = pattern.direct_order
    return compose(subfields, pattern, order)


def _name_and_title(
    subfields: Subfields, indicators: str, pattern: Pattern, dialect: Dialect
) -> tuple[Display, str, Pattern, Subfields]:
    """The display, the name alone, and the pattern and the subfields of the title.

    Each embedded field follows the pattern of its own tag; otherwise $t divides the name from the title.
    """
    current: Subfields = []
    segments = [(dialect.headings.get(pattern.name, pattern), indicators, current)]
    titled = False
    for code, text in subfields:
        if code == "1":
            rule, current = dialect.rule(text[:3]), []
            segments.append((dialect.headings.get(rule.heading if rule else "", pattern), text[3:5], current))
            continue
        if code == "t" and not titled and pattern.title:
            titled, current = True, []
            segments.append((dialect.headings[pattern.title], "", current))
        current.append((code, text))
    label = base = qualifiers = name = ""
    for own_pattern, own_indicators, own_subfields in segments:
        if own_subfields:
            text, base, own_qualifiers = _simple(own_subfields, own_indicators, own_pattern)
            name, label, pattern, current = label, join(label, ". ", text), own_pattern, own_subfields
            qualifiers += " " + own_qualifiers
    return (label, base, qualifiers), name, pattern, current
