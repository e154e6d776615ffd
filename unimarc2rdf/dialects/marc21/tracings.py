"""Fields that point to another heading: 5XX, and the 7XX of other systems."""

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import ADDRESS, Tracing
from ..notes import first
from ..text import clean
from .display import Traced, read, stated, tags_of
from .draft import Marc21Draft
from .events import traced_dates
from .linkage import repeats_partner
from .numbers import target
from .terms import key


def link(draft: Marc21Draft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, content)
    if DELIMITER + "6" in content and repeats_partner(content):
        return
    if traced.type == "period" and traced_dates(draft, traced, tag):
        return
    tracing = Tracing(tag, "link", traced.text, tags_of(draft, traced, tag, False).own, traced.kind, traced.type)
    names = [rule.relationship] if rule.relationship else []
    if traced.controls:
        names += relationships(draft, traced, tag)
        if len(traced.controls) > 1 or traced.controls[0][0] != "w":
            _complete(draft, traced, tracing, names, content)
    tracing.relationships = tuple(names)
    known = draft.rules.mapping.relationships
    for name in names:
        if known[name].skos != "related":
            tracing.relation = known[name].skos
    draft.trace(tracing)


def _complete(draft: Marc21Draft, traced: Traced, tracing: Tracing, names: list[str], content: str) -> None:
    """The target's numbers, the words that introduce it, and whether it is an attribute and no see also link."""
    tag, agencies = tracing.field, draft.rules.agencies
    tracing.number, tracing.abroad = target(draft, _numbers(draft, traced, content), tag)
    if not tracing.number and not tracing.abroad:
        _, thing = target(draft, traced.control("1"), tag)
        if thing and thing.agency != ADDRESS and agencies.addresses(thing)[0]:
            tracing.abroad = thing
    mapping, attributes = draft.rules.mapping, draft.dialect.relationships["attributes"]
    name = next(filter(None, [attributes.get(key(code)) for code in traced.control("4")]), "")
    pair = f"{draft.entity} {mapping.kinds[traced.kind].entity or 'none'}"
    if name and (pair in mapping.relationships[name].entities or pair in mapping.relationships["related"].entities):
        tracing.role = "entity"
        if pair in mapping.relationships[name].entities and name != "related":
            return
    if phrase := clean(" ".join(traced.control("i"))):
        if first(content, "w")[:1] == "r" and phrase[-1].isalnum():  # a designator, from a file without punctuation
            phrase += ":"
        tracing.phrase, tracing.phrase_language = draft.prose(phrase)


def _numbers(draft: Marc21Draft, traced: Traced, content: str) -> list[str]:
    """A number between a name and its title is that of the name, and not of the whole heading."""
    numbers = traced.control("0") + (traced.control(draft.number_code) if draft.number_code else [])
    name, titled, _ = content.partition(DELIMITER + "t")
    if titled:
        of_name = name.partition(DELIMITER + "a")[2].split(DELIMITER)
        return [number for number in numbers if "0" + number not in of_name]
    return numbers


def relationships(draft: Marc21Draft, traced: Traced, tag: str) -> list[str]:
    """What $w/0, $4, $i and a relator term say that the traced heading is to the record's."""
    names = []
    for code, text in traced.controls:
        if code == "w":
            name = draft.coded(draft.dialect.relationships["special"], text[:1].lower(), tag, "$w/0")
        elif code == "4":
            remark = stated(draft, traced, "remark")
            terms = (remark and f"{text} {remark}", f"{traced.type} {text}", text)
            name = next(filter(None, map(draft.terms.relationship, terms)), "")
        else:
            name = draft.terms.relationship(text) if code in "iej" else ""
        if name and name != "related" and name not in names:
            names.append(name)
    return names


def trace_counterpart(draft: Marc21Draft, traced: Traced, tag: str, content: str) -> None:
    """The same heading in another system, or a broader, narrower or related one if $4 says so."""
    if repeats_partner(content):
        return
    codes, agencies = draft.dialect.codes, draft.rules.agencies
    system = clean(first(content, "2")).lower() or codes["thesaurus"].get(content[1:2], "unspecified")
    # The heading is in the language of its own system, which is not the record's.
    language = draft.system_language(system)
    worded = language or stated(draft, traced, "language")
    language = tags_of(draft, traced, tag, True, language).own if worded else ""
    tracing = Tracing(tag, "counterpart", traced.text, language, traced.kind, traced.type, system=system)
    number, tracing.abroad = target(draft, _numbers(draft, traced, content), tag, system)
    addressed = tracing.abroad and agencies.has_address(tracing.abroad)
    if not addressed:
        tracing.number = number
    match = next(filter(None, [codes["match"].get(key(code)) for code in traced.control("4")]), "close")
    if match == "exact" and addressed and not draft.authority.deleted:
        draft.number(tracing.abroad, tag)
        return
    if match == "exact":
        tracing.role = "parallel"
    elif match == "related":
        tracing.role = "system"
    elif match in ("broader", "narrower"):
        tracing.role, tracing.relation = "system", "broader" if match == "broader" else "narrower"
    draft.trace(tracing)
