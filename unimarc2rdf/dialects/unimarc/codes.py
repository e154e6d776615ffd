"""The coded fields that say what the record is, and in which language it is kept."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Tracing
from .. import dates
from ..languages import country, is_current_list
from ..notes import first, values
from ..text import clean
from .draft import UnimarcDraft


class General(NamedTuple):
    """The elements of 100, wherever they stood."""

    entered: str = ""
    status: str = ""
    language: str = ""
    transliteration: str = ""
    character_sets: str = ""
    script: str = ""


_A, _NO_DATE = DELIMITER + "a", "00000000"
_LANGUAGE = re.compile(r"[a-z]{3}").fullmatch
# Where runs of blanks were collapsed or the date is short, the language is still followed by the character sets.
_SHIFTED = re.compile(r"([acx]?)([a-z]{3})([a-fy| ]?)((?:\d\d)+|[| ]|$)[| ]*([a-z]{2})?[01| ]*$").search


def parse_general(content: str) -> General:
    """100 in the layout for authorities, in the bibliographic one, with collapsed blanks, or split as in COMARC."""
    text = first(content, "a").lower().replace("#", " ")
    if DELIMITER + "c" in content and len(text.strip()) <= 8:
        status, language, transliteration, script = (first(content, code).strip().lower() for code in "bcdg")
        return General(text.strip(), status, language, transliteration, "", script)
    if len(text) >= 23 and _LANGUAGE(text[9:12]) and not text[12].isdigit() and text[8] in "acx| ":
        return General(text[:8], text[8], text[9:12], text[12], text[13:21], text[21:23])
    if _LANGUAGE(text[22:25]):
        return General(text[:8], "", text[22:25], "", text[26:34], text[34:36])
    text = text.lstrip()
    if match := _SHIFTED(text):
        return General(text[: min(8, match.start())], *match.groups(""))
    return General(text[:8], text[8:9], text[9:12], text[12:13], text[13:21], text[21:23])


def general_of(content: str) -> General:
    """As `parse_general`, but perhaps with zeros for the date. Apart from that, 100 is the same in most records."""
    return _undated(content[12:]) if content[2:4] == _A and content[4:12].isdecimal() else parse_general(content)


def general(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    found, codes = general_of(content), draft.dialect.codes
    draft.record_date("dct:created", dates.day, content[4:12] if found.entered == _NO_DATE else found.entered, tag)
    script = codes["script"].get(found.script, "")
    language = draft.state_language(found.language, script, tag)
    draft.transliteration = codes["transliteration"].get(found.transliteration, "")
    if draft.rules.options.profile == "full":
        sets = [codes["character-set"].get(found.character_sets[at : at + 2]) for at in (0, 2, 4, 6)]
        said = [("u2r:headingStatus", codes["heading-status"].get(found.status)), ("u2r:catalogueScript", script)]
        said += [("u2r:catalogueLanguage", language), *(("u2r:characterSet", name) for name in sets)]
        draft.authority.provenance += [(term, (value, "")) for term, value in said if value]


@lru_cache(256)
def _undated(rest: str) -> General:
    return parse_general(f"  {_A}{_NO_DATE}{rest}")


def identifier(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    if DELIMITER in content and not rule.subfields:  # the leader's values, which are read with it
        heirs = " ".join(values(content, rule.heirs)).replace(",", " ").split() if rule.heirs else []
        for number in heirs if draft.authority.deleted else ():
            draft.trace(Tracing(tag, "successor", "", "", "", "", number))
        if heirs and not draft.authority.deleted:
            draft.withhold(rule.heirs[0], "the record is not deleted")
    elif not draft.authority.id:
        draft.identify("".join(values(content, rule.subfields)[:1]) if rule.subfields else content)
        if not draft.authority.id.isdecimal():
            draft.number(draft.identified(draft.authority.id, tag), tag, own=True)


def languages(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """Read before the heading, whose tag may come from here."""
    codes = values(content, rule.subfields)
    if DELIMITER + "c" in content and "c" not in rule.subfields:
        # The edition of 2009 has the language of an expression here, and the later ones the original language.
        if not codes:
            codes = values(content, "c")
        else:
            draft.withhold("c", "it is the language of the original, and not of the entity")
    draft.add_entity_languages(codes, tag, content[1:2] == "7" and is_current_list(first(content, "2")))


def countries(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    for code in values(content, rule.subfields):
        draft.country(code, tag)


def person_codes(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    codes = first(content, "a").lower()
    differentiated = codes[1:2].strip() or first(content, "b").strip().lower()  # COMARC has it in $b
    if differentiated in ("a", "b"):
        draft.unreal = draft.unreal or differentiated == "b"
        value = "true" if differentiated == "b" else "false"
        draft.authority.provenance.append(("u2r:undifferentiated", (value, "xsd:boolean")))
    if draft.rules.options.include_private:
        draft.gender = draft.dialect.codes["gender"].get(codes[:1], "")


def title_codes(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    draft.expression = first(content, "a")[1:2].lower() == "b"


def rules(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    system = clean(first(content, "b"))
    draft.system_unknown = system.upper() in draft.dialect.not_systems
    if system and not draft.system_unknown:
        draft.authority.system = system.lower()
        draft.authority.provenance.append(("u2r:subjectSystem", (system, "")))
    elif system and draft.rules.options.profile == "full":
        draft.withhold("b", "it is a type code of the library system")
    if draft.rules.options.profile == "full":
        draft.authority.provenance += [("u2r:descriptiveRules", (name, "")) for name in values(content, "a")]


def agency(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    name = clean(first(content, "b"))
    draft.authority.sources += draft.rules.agencies.called(name)
    if draft.rules.options.profile == "full":
        term = draft.dialect.codes["agency-function"].get(content[1:2], "u2r:agency")
        land = country(code := first(content, "a"))
        if code.strip() and not land:
            draft.withhold("a", "it is not the code of a country")
        elif ("u2r:agencyCountry", (land, "")) in draft.authority.provenance:
            draft.withhold("a")
        said = [(term, name), ("u2r:agencyCountry", land)]
        draft.authority.provenance += [(term, (value, "")) for term, value in said if value]
