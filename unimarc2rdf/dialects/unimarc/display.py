"""A field of the 2--, 4--, 5--, 6-- or 7-- block, taken apart into its heading and its control subfields."""

from msgspec import Struct

from ...codec.record import DELIMITER
from ...mapping.schema import Dialect, FieldRule, Pattern
from ..punctuation import Display, Subfields, compose, described, has_word, join
from ..text import clean_heading
from .controls import Coded, read_codes
from .draft import UnimarcDraft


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


def read(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> Traced:
    rules, dialect = draft.rules, draft.dialect
    pattern = dialect.headings[rule.heading]
    indicators, *parts = content.split(DELIMITER)
    controls: dict[str, str] = {}
    subfields: Subfields = []
    subdivisions: list[str] = []
    for part in parts:
        code = part[:1]
        if code < "a" or code > "z":
            if code == "1" and part[1:4].isdecimal() and (pattern.name or not subfields):
                subfields.append((code, part[1:]))
            elif code not in controls:
                controls[code] = part[1:]
        elif code == "p" and tag[0] == "5":  # the words or the years of the link
            controls.setdefault(code, part[1:])
        elif text := clean_heading(part[1:]):
            if code in dialect.subdivisions:
                subdivisions.append(text)
            else:
                subfields.append((code, text))
    if not subfields and not subdivisions and "A" in controls:  # typed in capitals
        return read(draft, rule, tag, DELIMITER.join([indicators, *(part[:1].lower() + part[1:] for part in parts)]))

    if pattern.name or (subfields and subfields[0][0] == "1"):
        (text, base, qualifiers), language = _name_and_title(subfields, indicators, pattern, dialect)
    else:
        (text, base, qualifiers), language = _simple(subfields, indicators, pattern)
    kind = pattern.first_indicator.get(indicators[:1], pattern.kind) if pattern.first_indicator else pattern.kind
    row = rules.mapping.kinds[kind]
    worded = bool(subdivisions or (qualifiers and has_word(qualifiers)))
    text = text.strip(",;: ")
    partial = not text
    if subdivisions:
        kind = "subdivided"
        text = dialect.subdivision_mark.join([text, *subdivisions] if text else subdivisions)
    elif language:
        kind = row.expression or kind
    elif worded and row.unreal:
        kind = rules.kind(kind, qualifiers)
    coded = read_codes(rules, tag, controls.get("5", ""), controls.get("7", ""), controls.get("8", ""))
    if coded.findings:
        draft.authority.findings += coded.findings
    return Traced(text, base, worded, kind, row.type, partial, language, controls, coded)


def _simple(subfields: Subfields, indicators: str, pattern: Pattern) -> tuple[Display, str]:
    """The display of a name or a title, and the language that it names."""
    if len(subfields) == 1 and subfields[0][0] == "a":
        return described(subfields[0][1], subfields[0][1], ""), ""
    by_code, order = dict(subfields), pattern.order
    if not by_code.keys().isdisjoint(pattern.hidden):
        subfields = [subfield for subfield in subfields if subfield[0] not in pattern.hidden]
    if pattern.direct_order and indicators[1:2] != "1" and (indicators[1:2] == "0" or "b" not in by_code):
        order = pattern.direct_order
    return compose(subfields, pattern, order), by_code.get(pattern.language, "")


def _name_and_title(subfields: Subfields, indicators: str, pattern: Pattern, dialect: Dialect) -> tuple[Display, str]:
    """Each embedded field follows the pattern of its own tag; otherwise $t divides the name from the title."""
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
    label = base = qualifiers = language = ""
    for own_pattern, own_indicators, own_subfields in segments:
        if own_subfields:
            (text, own_base, own_qualifiers), language = _simple(own_subfields, own_indicators, own_pattern)
            label, base = join(label, ". ", text), own_base
            qualifiers += " " + own_qualifiers
    return (label, base, qualifiers), language
