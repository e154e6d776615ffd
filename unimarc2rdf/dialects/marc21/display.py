"""A field of the 1XX, 4XX, 5XX or 7XX block, taken apart into its heading and its control subfields."""

import re

from msgspec import Struct

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule, Pattern
from ..draft import quoted
from ..languages import Tags
from ..punctuation import Subfields, described, has_word
from ..scripts import covers
from ..text import unmarked
from .draft import Marc21Draft

_MARKS = ",;:،，、"  # after one of these, the data bring their own punctuation
_NAME = "abtp"  # the subfields whose letters tell the script
_IN_BRACKET = " : "
_BRACKET = re.compile(r"[(<\[（]").search


class Traced(Struct, gc=False):
    """A heading as one field gives it."""

    text: str
    base: str  # the name itself, or of a name and title the title
    kind: str
    type: str
    controls: Subfields  # all that is not part of the heading, as it stands
    name: str = ""  # of a name and title, the name alone
    name_type: str = ""

    def control(self, code: str) -> list[str]:
        return [text for found, text in self.controls if found == code]


def read(draft: Marc21Draft, rule: FieldRule, content: str) -> Traced:
    dialect = draft.dialect
    pattern = dialect.headings[rule.heading]
    kind = pattern.first_indicator.get(content[:1], pattern.kind)
    parts = content.split(DELIMITER)
    if len(parts) == 2 and parts[1][:1] == "a" and not _BRACKET(parts[1]):  # most are no more than a name
        text = unmarked(parts[1][1:]).strip(_MARKS + " ")
        return Traced(text, text, kind, draft.rules.mapping.kinds[kind].type, [])
    controls: Subfields = []
    label = base = qualifiers = previous = name = name_type = ""
    bracketed = subdivided = expression = False
    for part in parts[1:]:
        code = part[:1]
        if not "a" <= code <= "z" or code in "iw" or code in pattern.hidden:
            controls.append((code, part[1:]))
            continue
        text = unmarked(part[1:])
        if not text:
            continue
        if code == "u" and "://" in text:
            draft.withhold(code, "an address is no part of a label")
            continue
        if code == "t" and pattern.title:
            name, name_type = label, draft.rules.mapping.kinds[kind].type
            pattern = dialect.headings[pattern.title]
            kind, base, qualifiers = pattern.kind, "", ""
        if code in dialect.subdivisions:
            subdivided, bracketed = bool(label), False  # by itself, a subdivision is the heading of an 18X
            label = label.rstrip(_MARKS) + dialect.subdivision_mark + text if label else text
        elif label:
            label, bracketed = _extended(draft, label, bracketed, previous, code, text, pattern)
        else:
            label = text
        if not base:
            base = text
        elif code in _NAME:
            base += " " + text
        elif code not in dialect.subdivisions:
            qualifiers += " " + text
        expression = expression or code == pattern.language or code in pattern.expression
        previous = code
    kinds = draft.rules.mapping.kinds
    type = kinds[kind].type
    if _BRACKET(base):
        _, base, qualifiers = described(label, base, qualifiers)
    if subdivided:
        kind = "subdivided"
    elif expression:
        kind = kinds[kind].expression or kind
    elif qualifiers and kinds[kind].unreal and has_word(qualifiers):
        kind = draft.rules.kind(kind, qualifiers)
    return Traced(label.strip(_MARKS + " "), base, kind, type, controls, name, name_type)


def _extended(
    draft: Marc21Draft, label: str, bracketed: bool, previous: str, code: str, text: str, pattern: Pattern
) -> tuple[str, bool]:
    """The label with one more subfield, and whether it now ends in a bracket that was added here."""
    last = label[-1]
    if text[0] in ",،" or (text[0] == "." and text[1:2] != "."):
        return label + text.removeprefix(last), False
    if last in _MARKS or text[0] in "(（;:" or label.count("(") > label.count(")"):
        return f"{label} {text}", False
    mark = pattern.parts.get(previous + code) or pattern.parts.get(code) or pattern.other_parts or " "
    qualifier = code in pattern.qualifiers
    if bracketed and (qualifier or mark == _IN_BRACKET):
        return f"{label[:-1]}{_IN_BRACKET}{text.rstrip(_MARKS)})", True
    # A full stop is the data's own mark, unless it may end an initial or leader/18 says that there are no marks.
    if last == "." and pattern.kind != "person" and draft.record.leader[18:19] != "c":
        return f"{label} {text}", False
    if qualifier:
        bare = text.rstrip(_MARKS)
        return f"{label} ({bare})" + text[len(bare) :], bare == text
    if mark == _IN_BRACKET:
        mark = pattern.other_parts or " "
    if mark[0] == "." and label.rstrip("\"'”’")[-1:] in (".", "?", "!", "-", "。"):
        mark = " "
    return label + mark + text, False


def stated(draft: Marc21Draft, controls: Subfields, meaning: str) -> str:
    """What a local subfield says of a field: its "language", its language "tag", its "script", or a "remark"."""
    for code, text in controls:
        if code == draft.dialect.language_subfield and meaning == "language" and text.strip().isalpha():
            return text
        if code in "79":
            for start, found in draft.dialect.codes["local-subfield"].items():
                if (code + text).startswith(start):
                    if found == meaning:
                        return text[len(start) - 1 :].strip()
                    break
    return ""


def stated_language(draft: Marc21Draft, controls: Subfields) -> str:
    if code := stated(draft, controls, "language"):
        return draft.language(code, draft.tag)
    code = stated(draft, controls, "tag")
    return code and draft.language(code, draft.tag, current=True)


def tags_of(draft: Marc21Draft, traced: Traced, tag: str, authorized: bool, language: str = "") -> Tags:
    """The language tag of a heading, from its letters and from any language that is stated for it."""
    languages, declared = draft.rules.languages, ""
    if traced.controls and (len(traced.controls) > 1 or traced.controls[0][0] != "w"):
        language = stated_language(draft, traced.controls) or language
        declared = stated(draft, traced.controls, "script").title()
        declared = draft.dialect.codes["script"].get(declared, declared)
    letters = (
        "Latn" if traced.base.isascii() and traced.base[:1].isalpha() else languages.letters(traced.base, declared)
    )
    if declared and letters and not covers(declared, letters) and not covers(letters, declared):
        message = f"The field says {quoted(declared)}, but {quoted(traced.text)} is in {letters}. The letters count."
        draft.find("script-contradicted", tag, f"{message} Correct the code.")
    catalogue = draft.catalogue
    letters = letters or languages.letters(traced.text)
    return languages.tags(catalogue, language or catalogue.language, language, letters, False, authorized)
