"""Fields whose whole meaning is in their row of the mapping, in any dialect."""

from ..codec.record import DELIMITER
from ..mapping.schema import FieldRule
from . import dates
from .draft import Draft
from .punctuation import join
from .text import clean

_DATA_CODES = "abcdefghijklmnopqrstuvwxyz"


def values(content: str, codes: str) -> list[str]:
    """The clean, non-empty texts of these subfields. A control field is its own one value."""
    parts, texts = content.split(DELIMITER), []
    if len(parts) == 1:
        return [text] if (text := clean(content)) else []
    for part in parts[1:]:
        if part[:1] in codes and (text := clean(part[1:])):
            texts.append(text)
    return texts


def first(content: str, code: str) -> str:
    """The first subfield with this code as it stands, blanks and all."""
    return content.partition(DELIMITER + code)[2].partition(DELIMITER)[0]


def data(content: str, rule: FieldRule) -> list[str]:
    """The subfields that the rule names; by default all but the control and local ones."""
    return values(content, rule.subfields or _DATA_CODES)


def note(draft: Draft, rule: FieldRule, tag: str, content: str, language: str = "") -> None:
    """The subfields as one text, or each as an address, under the rule's property."""
    texts = data(content, rule)
    if not texts:
        return
    said = draft.authority.notes if rule.about == "concept" else draft.authority.attributes if draft.attributes else []
    if rule.value == "address":
        said += [(rule.property, address) for text in texts if (address := draft.address(rule.prefix + text, tag))]
        return
    text = clean(rule.prefix + rule.join.join(texts)) if rule.prefix or len(texts) > 1 else texts[0]
    if rule.language:
        language = draft.language(first(content, rule.language), tag) or language
    said.append((rule.property, draft.prose(text, language) if rule.value == "text" else (text, "")))


def attribute(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """Each subfield as a value of one of the entity's attributes."""
    for text in data(content, rule):
        draft.attribute(rule.attribute, (text if text.startswith(rule.prefix) else rule.prefix + text, ""))


def source(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """`$a: $b`. Each $a begins a citation of its own."""
    citations: list[str] = []
    codes = rule.subfields or _DATA_CODES
    for part in content.split(DELIMITER)[1:]:
        code = part[:1]
        if code in codes and (text := clean(part[1:])):
            if code == "a" or not citations:
                citations.append(text)
            else:
                citations[-1] = join(citations[-1], ": " if code == "b" else " ", text)
    for text in citations:
        draft.authority.notes.append(("dct:source", (text, "")))


def class_number(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """A number in $a, or a range from $a to $b."""
    if numbers := values(content, "a"):
        text = "-".join([numbers[0], *values(content, "b")[:1]])
        draft.authority.details.append(("rdf:type", "madsrdf:Authority"))
        draft.authority.details += [("madsrdf:classification", (number, "")) for number in (text, *numbers[1:])]


def number(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """The record's number or address at another agency, which $2 may name."""
    code = first(content, "2").strip()
    for text in values(content, rule.subfields or "a"):
        if name := draft.identified(text, tag, code, rule.agency, rule.any_address):
            draft.number(name, tag, DELIMITER not in content, rule.merged)


def version(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    draft.record_date("dct:modified", dates.moment, content.strip(), tag)


def web_address(draft: Draft, rule: FieldRule, tag: str, content: str, term: str = "rdfs:seeAlso") -> None:
    """Only $u, $x and an address in $a are ever read, so that no login or password can get out."""
    for text in values(content, "u") or [host for host in values(content, "a") if "://" in host]:
        if address := draft.address(text, tag):
            draft.authority.notes.append((term, address))
    if draft.rules.options.include_private:
        draft.authority.notes += [("skos:editorialNote", draft.prose(text)) for text in values(content, "x")]
