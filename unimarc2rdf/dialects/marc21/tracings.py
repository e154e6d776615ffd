"""Fields that point to another heading: 5XX, and the 7XX of other systems."""

import re

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import ADDRESS, Number, Tracing
from ..draft import REPEATS, UNKNOWN_TERM
from ..notes import first, local_number, record_number, values
from ..text import clean
from .display import Traced, read, stated, stated_language, tags_of
from .draft import Marc21Draft
from .events import as_note, traced_dates
from .linkage import repeats_partner
from .numbers import target
from .terms import key

_TREE_NUMBER = re.compile(r"[A-Z]\d+(?:\.\d+)*", re.ASCII).fullmatch


def link(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if DELIMITER + "6" in content and repeats_partner(content):
        draft.withhold("")
        return
    if DELIMITER + "4" in content and (
        _traced_attribute(draft, traced) or (traced.type == "period" and traced_dates(draft, traced, tag))
    ):
        return
    tracing = Tracing(tag, "link", traced.text, tags_of(draft, traced, tag, False).own, traced.kind, traced.type)
    names = [rule.relationship] if rule.relationship else []
    if traced.controls:
        names += relationships(draft, traced, tag)
        if len(traced.controls) > 1 or traced.controls[0][0] != "w":
            _complete(draft, traced, tracing, content)
    tracing.relationships = tuple(names)
    known = draft.rules.mapping.relationships
    for name in names:
        if known[name].skos != "related":
            tracing.relation = known[name].skos
        elif known[name].same:
            tracing.role = "parallel"
    draft.trace(tracing)


def _traced_attribute(draft: Marc21Draft, traced: Traced) -> bool:
    """True if $4 says that the term describes the entity, and so is not a heading to link to."""
    attributes = draft.dialect.codes["traced-attributes"]
    name = next(filter(None, [attributes.get(key(code)) for code in traced.control("4")]), "")
    if not (name and traced.text and draft.authority.live):
        return False
    if name not in draft.attributes:
        as_note(draft, traced)
        return True
    draft.attribute(name, draft.prose(traced.text))
    for code, _ in traced.controls:
        if code in "04iw":
            draft.withhold(code)
    return True


def _complete(draft: Marc21Draft, traced: Traced, tracing: Tracing, content: str) -> None:
    """The target's numbers, the words that introduce it, and whether it is an attribute and no see also link."""
    _aim(draft, traced, tracing, content)
    mapping, attributes = draft.rules.mapping, draft.dialect.relationships["attributes"]
    name = next(filter(None, [attributes.get(key(code)) for code in traced.control("4")]), "")
    pair = f"{draft.entity} {mapping.kinds[traced.kind].entity or 'none'}"
    if name and (pair in mapping.relationships[name].entities or pair in mapping.relationships["related"].entities):
        tracing.role = "entity"
        if pair in mapping.relationships[name].entities and name != "related":
            if traced.control("i"):
                draft.withhold("i")
            return
    if phrase := clean(" ".join(traced.control("i"))):
        if first(content, "w")[:1] == "r" and phrase[-1].isalnum():  # a designator, from a file without punctuation
            phrase += ":"
        tracing.phrase, tracing.phrase_language = draft.prose(phrase)


def _aim(draft: Marc21Draft, traced: Traced, tracing: Tracing, content: str) -> None:
    """$0 gives the target's record, and $1 the thing that it names."""
    numbers = _numbers(draft, traced, content)
    tracing.number, tracing.abroad = target(draft, numbers, tracing.field, tracing.system)
    for text in traced.control(draft.dialect.record_subfield) if not tracing.system else ():
        if own := record_number(text.strip(), False):
            tracing.number = own
        else:
            draft.withhold(draft.dialect.record_subfield, "it is not the number of a record")
    things = [text for text in traced.control("1") if draft.address(text, tracing.field)]
    if len(things) > 1:
        draft.withhold("1")
    found = draft.identified(clean(things[0]), tracing.field, any_address=True) if things else None
    if not found:
        return
    agencies, entity = draft.rules.agencies, draft.rules.mapping.kinds[traced.kind].entity
    record, thing = agencies.addresses(found)
    if found.agency == ADDRESS and entity:
        record, thing = "", record
    if entity:
        tracing.thing = thing
    if not (tracing.number or (tracing.abroad and agencies.has_address(tracing.abroad))) and (record or not entity):
        tracing.abroad = found
    else:
        draft.withhold("1", "it only counts where the target is not in the input, and names an entity")


def _numbers(draft: Marc21Draft, traced: Traced, content: str) -> list[str]:
    """A number between a name and its title is that of the name, and not of the whole heading."""
    numbers = traced.control("0") + [one for one in traced.control(draft.dialect.number_subfield) if one[:1] != "("]
    name, titled, _ = content.partition(DELIMITER + "t")
    if titled:
        of_name = name.partition(DELIMITER + "a")[2].split(DELIMITER)
        whole = [number for number in numbers if "0" + number not in of_name]
        if len(whole) < len(numbers):
            draft.withhold("0", "it is the number of the name alone")
        return whole
    return numbers


def relationships(draft: Marc21Draft, traced: Traced, tag: str) -> list[str]:
    """What $w/0, $4, $i and a relator term say that the traced heading is to the record's."""
    names, coded = [], []
    for code, text in traced.controls:
        if code == "w":
            name = draft.coded(draft.dialect.relationships["special"], text[:1].lower(), tag, "$w/0")
        elif code == "4":
            remark = stated(draft, traced.controls, "remark")
            terms = (remark and f"{text} {remark}", f"{traced.type} {text}", text)
            name = next(filter(None, map(draft.terms.relationship, terms)), "")
            coded.append(name)
        else:
            name = draft.terms.relationship(text) if code in "iej" else ""
        if name and name != "related":
            names.append(name)
    useful = [name for name in coded if name in names and draft.has_property(name, traced.kind)] if coded else coded
    if len(useful) < len(coded) or any(names.count(name) > 1 for name in useful):
        draft.withhold("4", REPEATS if useful else UNKNOWN_TERM)
    return list(dict.fromkeys(names)) if len(names) > 1 else names


def is_own_record(draft: Marc21Draft, traced: Traced) -> bool:
    """Whether a 7XX gives the address of this very record, and so is its heading in another language."""
    own = {number.value for number in draft.authority.numbers if draft.rules.agencies.has_address(number.value)}
    texts = traced.control("0")
    if not own or len(texts) != 1 or "://" not in texts[0]:
        return False
    language = draft.rules.system_language(clean(" ".join(traced.control("2"))).lower())
    language = stated_language(draft, traced.controls) or language
    return language not in ("", draft.catalogue.language) and target(draft, texts, draft.tag)[1] in own


def trace_counterpart(draft: Marc21Draft, traced: Traced, tag: str, content: str) -> None:
    """The same heading in another system, or a broader, narrower or related one if $4 says so."""
    if repeats_partner(content):
        draft.withhold("")
        return
    codes, agencies = draft.dialect.codes, draft.rules.agencies
    system = clean(first(content, "2")).lower() or codes["thesaurus"].get(content[1:2], "unspecified")
    # The heading is in the language of its own system, which is not the record's.
    language = draft.rules.system_language(system)
    language = (
        tags_of(draft, traced, tag, True, language).own if language or stated_language(draft, traced.controls) else ""
    )
    tracing = Tracing(tag, "counterpart", traced.text, language, traced.kind, traced.type, system=system)
    _aim(draft, traced, tracing, content)
    addressed = tracing.abroad and agencies.has_address(tracing.abroad)
    if addressed or (draft.dialect.one_target and len(traced.control("0")) > 1):
        tracing.number = ""
    if traced.control("0") and not (addressed or tracing.number):
        draft.withhold("0", "its agency has no known address")
    matches = [codes["match"].get(key(code)) for code in traced.control("4")]
    match = next((one for one in matches if one and one != "close"), "close")
    if tracing.thing and match in ("exact", "close") and draft.entity == draft.rules.mapping.kinds[traced.kind].entity:
        draft.authority.attributes.append(("owl:sameAs", tracing.thing))
    if match == "exact" and addressed and not draft.authority.deleted:
        draft.number(tracing.abroad, tag)
        draft.withhold("", "an exact match is published by its address alone")
        return
    if match == "exact":
        tracing.role = "parallel"
    elif match == "related":
        tracing.role = "system"
    elif match in ("broader", "narrower"):
        tracing.role, tracing.relation = "system", "broader" if match == "broader" else "narrower"
    draft.trace(tracing)


def tree_number(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    """A place in a tree, such as G2.111.29, which is below the record that has G2.111."""
    number = ".".join([text.strip(". ") for text in values(content, "ax")])
    if not _TREE_NUMBER(number) or not draft.authority.live:
        draft.withhold("", "it is not a tree number of a heading in use")
        return
    draft.authority.notes.append(("skos:notation", (number, "")))
    draft.doubted.append(Number(tag, local_number("tree", number), "former"))
    if above := number.rpartition(".")[0]:
        kind, type = draft.authority.kind, draft.authority.type
        draft.trace(Tracing(tag, "link", "", "", kind, type, "", local_number("tree", above), "broader", implied=True))
