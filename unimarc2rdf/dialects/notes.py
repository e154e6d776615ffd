"""Fields whose whole meaning is in their row of the mapping, in any dialect."""

import re
from itertools import zip_longest

from ..codec.record import DELIMITER
from ..mapping.schema import FieldRule
from ..model import AgencyNumber, Number, Tracing
from . import dates
from .draft import PRIVATE, Draft
from .punctuation import join
from .text import clean
from .uses import DATA

_BRACKETED = re.compile(r"\(([^()]+)\)(.+)").fullmatch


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
    return values(content, rule.subfields or DATA)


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


def places(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    for name, code in (("start-place", "a"), ("end-place", "b")):
        for text in values(content, code):
            draft.attribute(name, draft.prose(text))


def source(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """`$a: $b`. Each $a begins a citation of its own."""
    citations: list[str] = []
    codes = rule.subfields or DATA
    for part in content.split(DELIMITER)[1:]:
        code = part[:1]
        if code in codes and (text := clean(part[1:])):
            if code == "a" or not citations:
                citations.append(text)
            else:
                citations[-1] = join(citations[-1], ": " if code == "b" and text[0] != "(" else " ", text)
    for text in citations:
        draft.authority.notes.append(("dct:source", (text, "")))


def class_number(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """A number in $a with its auxiliaries, or a range from $a to $b. The row's property, or $2, tells the scheme."""
    numbers = values(content, "a")
    if not numbers:
        draft.withhold("", "it holds no class number")
        return
    mark, ends = ("", values(content, rule.auxiliaries)) if rule.auxiliaries else ("-", values(content, "b")[:1])
    whole = [mark.join([numbers[0], *ends]), *numbers[1:]]
    details, scheme = draft.authority.details, clean(first(content, "2"))
    details.append(("rdf:type", "madsrdf:Authority"))
    details += [("madsrdf:classification", (one, "")) for one in numbers[: bool(rule.auxiliaries)] + whole]
    if rule.property:
        details += [(rule.property, (one, "")) for one in whole]
        if scheme:
            draft.withhold("2")
    elif scheme:
        details += [("u2r:otherClassNumber", (f"({scheme}) {one}", "")) for one in whole]


def split_number(text: str) -> tuple[str, str]:
    """The organization, in small letters, and the number of `(ORG)n`, without blanks."""
    text = text.replace(" ", "")
    match = _BRACKETED(text) if text[:1] == "(" else None
    if not match:
        return "", text
    return ("", match[2]) if "://" in match[2] else (match[1].lower(), match[2])  # (uri)https://…


def local_number(code: str, number: str) -> AgencyNumber:
    """A number at an agency that has no addresses. It finds a record, and gives no match."""
    return AgencyNumber(f"({code})", number)


def number(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    """The record's number or address at another agency, which the row's `source` subfield may name."""
    texts, code, codes = [], "", rule.subfields or "a"
    for part in content.split(DELIMITER)[1:] or [codes[0] + content]:
        if part[:1] in codes:
            texts.append(clean(part[1:]))
        elif part[:1] in rule.source:
            code = code or clean(part[1:])
    for text in filter(None, texts):
        findings = len(draft.authority.findings)
        if name := draft.identified(text, tag, code, rule.agency, rule.any_address):
            draft.number(name, tag, DELIMITER not in content, rule.merged)
        elif len(draft.authority.findings) == findings:
            unknown_number(draft, text, code, rule.attribute)
    if rule.merged and DELIMITER + "z" in content:
        for text in values(content, "z"):
            if not (texts and texts[0][:-1] == text):  # it only repeats the number without its check character
                cancelled(draft, text, tag, code)


def unknown_number(draft: Draft, text: str, source: str, attribute: str = "") -> None:
    """A number whose agency has no address is kept as text. With `attribute`, it identifies the entity."""
    if "://" in text and not (text := draft.address(split_number(text)[1], draft.tag) or ""):
        return  # it may hold a login
    if source and attribute in draft.attributes:
        draft.attribute(attribute, (f"{source.upper()} {text}", ""))
    else:
        text = f"({source}){text}" if source and text[0] != "(" else text
        draft.authority.details.append(("u2r:otherNumber", (text, "")))


def cancelled(draft: Draft, text: str, tag: str, source: str = "") -> None:
    """The number of a record that was merged into this one, which links may still hold. It may well be invalid."""
    findings = len(draft.authority.findings)
    code, number = split_number(text)
    found = draft.identified(number, tag, code or source) or (local_number(code, number) if code else None)
    del draft.authority.findings[findings:]
    if found:
        draft.doubted.append(Number(tag, found, "cancelled"))


def record_number(text: str, beside: object) -> str:
    """The 001 that a library system has put into a subfield of its own.

    Agencies keep up to three coded characters there, so beside an agency's number those are no 001.
    """
    return text if text.isdecimal() and (len(text) > 3 or not beside) else ""


def counterpart(draft: Draft, terms: dict[str, str], content: str, system: str) -> None:
    """Its words in $a and its address in $u. `terms` has the property for each value of indicator 2."""
    if draft.authority.deleted:
        return
    if values(content, "z"):
        draft.withhold("", "$z says that the counterpart was withdrawn")
        return
    term = terms.get(content[1:2], "skos:relatedMatch")
    counterparts(draft, term, values(content, "a"), values(content, "u"), system)


def counterparts(draft: Draft, term: str, headings: list[str], addresses: list[str], system: str) -> None:
    """The record's heading in another vocabulary: its address there, and its words, which label that address."""
    tag, system, type = draft.tag, clean(system).lower() or "unspecified", draft.authority.type
    language = draft.rules.system_language(system)
    targets = []
    for text in addresses:
        if draft.address(text, tag) and (name := draft.identified(text, tag, any_address=True)):
            heading, thing = draft.rules.agencies.addresses(name)
            if heading:
                targets.append(name)
            else:
                draft.authority.notes.append(("rdfs:seeAlso", thing))
    if targets and len(headings) != len(targets):  # nothing says which words go with which address
        if headings:
            draft.withhold("a")
        headings = [""] * len(targets)
    for text, target in zip_longest(headings, targets):
        own = draft.form(text, tag, language).language if language else ""
        draft.trace(Tracing(tag, "counterpart", text, own, "", type, abroad=target, system=system, term=term))


def version(draft: Draft, rule: FieldRule, tag: str, content: str) -> None:
    draft.record_date("dct:modified", dates.moment, content.strip(), tag)


def web_address(draft: Draft, rule: FieldRule, tag: str, content: str, term: str = "rdfs:seeAlso") -> None:
    """Only $u, $x and an address in $a are ever read, so that no login or password can get out."""
    texts, hosts = values(content, "u"), values(content, "a")
    if hosts and (texts or not (texts := [host for host in hosts if "://" in host])):
        draft.withhold("a", "only a whole address is published")
    for text in texts:
        if address := draft.address(text, tag):
            draft.authority.notes.append((term, address))
    if draft.rules.options.include_private:
        draft.authority.notes += [("skos:editorialNote", draft.prose(text)) for text in values(content, "x")]
    elif DELIMITER + "x" in content:
        draft.withhold("x", PRIVATE)
