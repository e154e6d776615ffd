"""Builds large inputs from a corpus of real records, or from made-up ones where there is no corpus.

Each copy of the records gets numbers, headings, links and dates of its own, so that no cache is flattered, and a
link between two records of the corpus is a link between their copies.
"""

import datetime
import os
import random
import re
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import to_iso2709, to_marcxml

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ.get("UNIMARC2RDF_CORPUS") or ROOT.parent / "shared" / "corpus")
SOURCES = {
    "unimarc": [
        "unimarc/idref.xml",
        "unimarc/bnf-agents-subjects.xml",
        "unimarc/koha-roubaix.mrc",
        "unimarc/koha-minimal.mrc",
        "unimarc/lrm-works-expressions.xml",
        "unimarc/sbn.mrc",
    ],
    "lcsh": ["marc21/lcsh.mrc"],
}

# What changes from copy to copy. The name of the group that matches says how.
_NUMBERS = re.compile(
    r"(?<=/cb)(?P<ark>1\d{7})\w"
    r"|(?<=FRBNF)(?P<bnf>1\d{7})"
    r"|(?<=\x1f3)(?P<link>1\d{7})(?!\w)"
    r"|(?:^|(?<=\x1f3)|(?<=idref\.fr/))(?P<ppn>\d{8})[\dX](?!\w)"
    r"|(?<=\x1fa)(?P<isni>0000\d{11})[\dX](?!\w)"
    r"|(?:(?<=/viaf/)|(?<=/Q)|(?<=\x1faQ))(?P<serial>\d+)"
    r"|(?<=\x1fa)(?P<viaf>\d+)(?=\x1f2VIAF)"
    r"|(?:^|(?<=\x1fa))sh ?(?P<lcsh>\d{8,10})"
    r"|(?<=\x1f3)(?P<local>[^\x1f]+)"
)
_ARK_DIGITS = "0123456789bcdfghjkmnpqrstvwxz"


def has_corpus(kind: str) -> bool:
    return all((CORPUS / name).is_file() for name in SOURCES[kind])


def build(path: Path, records: int, kind: str = "unimarc") -> Path:
    """Write so many records of the kind "unimarc" or "lcsh", as MARCXML if the path ends in .xml, else as ISO 2709."""
    path = Path(path)
    found = has_corpus(kind)
    originals = [record for name in SOURCES[kind] for record in read(CORPUS / name)] if found else list(_made_up(kind))
    xml = path.suffix == ".xml"
    with open(path, "wb") as file:
        file.write(b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n' if xml else b"")
        file.writelines(map(to_marcxml if xml else to_iso2709, islice(_copies(originals, kind), records)))
        file.write(b"</collection>\n" if xml else b"")
    return path


def _copies(originals: list[Record], kind: str) -> Iterator[Record]:
    slots: dict[tuple[str, str], int] = {}
    serials: dict[str, int] = {}

    def slot(style: str, original: str) -> str:
        serials.setdefault(original, len(serials))
        return f"{{{slots.setdefault((style, original), len(slots))}}}"

    def template(field: Field) -> str:
        tag, text = field.tag, field.content.replace("{", "{{").replace("}", "}}")
        text = _NUMBERS.sub(lambda match: slot(match.lastgroup, match[match.lastgroup]), text)
        if tag == "001" and "{" not in text:
            return slot("local", text)
        if tag == "005":
            return slot("date", field.content[:8]) + text[8:]
        if tag == "100" and kind == "unimarc":
            return re.sub(r"(?<=\x1fa)\d{8}", lambda match: slot("date", match[0]), text)
        if tag[0] in ("2457" if kind == "unimarc" else "1457"):
            return text.replace("\x1fa", "\x1fa" + slot("copy", ""), 1)
        return text

    templates = [(record, "\x1e".join(map(template, record))) for record in originals]
    for copy in count():
        values = [_value(style, original, copy, copy * len(serials) + serials[original]) for style, original in slots]
        for record, text in templates:
            yield Record(record.leader, record.tags, text.format(*values).split("\x1e"))


def _value(style: str, original: str, copy: int, serial: int) -> str:
    if style in ("ark", "bnf", "link"):
        digits = f"1{serial % 10**7:07}"
        total = sum(place * _ARK_DIGITS.index(digit) for place, digit in enumerate("cb" + digits, 1))
        return digits + _ARK_DIGITS[total % 29] if style == "ark" else digits
    if style == "ppn":
        digits = f"{serial:08}"
        return digits + "0123456789X"[-sum(int(digit) * (9 - place) for place, digit in enumerate(digits)) % 11]
    if style == "isni":
        digits = f"{serial:015}"
        return digits + "0123456789X"[(1 - sum(int(digit) << (15 - place) for place, digit in enumerate(digits))) % 11]
    if style == "date":
        return (datetime.date(1980, 1, 1) + datetime.timedelta(serial * 7919 % 16000)).strftime("%Y%m%d")
    return {"copy": f"{copy} ", "local": f"{original}-{copy}", "lcsh": f"sh{serial:010}"}.get(style, f"{serial + 10}")


def _made_up(kind: str) -> Iterator[Record]:
    """A thousand records with variants, notes and a hierarchy."""
    chance = random.Random(2709)

    def words(number: int) -> str:
        syllables = ["ma", "ré", "ko", "lin", "sa", "tour", "ve", "ni", "do", "ber"]
        return " ".join("".join(chance.choices(syllables, k=3)) for _ in range(number)).capitalize()

    headings = [words(3) for _ in range(1000)]
    for number, heading in enumerate(headings):
        fields = [Field("001", f"m{number}"), Field("005", "20200102030405.0")]
        links = [("g", number // 5), ("z", chance.randrange(1000))] if number else []
        if kind == "unimarc":
            leader, person = "00000nx  j2200000   45  ", number % 2
            fields.append(Field.of("100", "  ", [("a", "20010125afrey50      ba0")]))
            name = [("a", heading), ("b", words(1)), ("f", "1804-1876")] if person else [("a", heading)]
            fields.append(Field.of("200" if person else "250", " 1" if person else "  ", name))
            fields.append(Field.of("300", "0 ", [("a", words(12))]))
            fields += [Field.of("400" if person else "450", "  ", [("a", words(2))]) for _ in range(2)]
            fields += [Field.of("550", "  ", [("3", f"m{to}"), ("5", code), ("a", headings[to])]) for code, to in links]
            fields.append(Field.of("810", "  ", [("a", words(8))]))
        else:
            leader = "00000nz  a2200000n  4500"
            fields.append(Field("008", "860211i| anannbabn          |a ana      "))
            fields += [Field.of("040", "  ", [("a", "DLC")]), Field.of("150", "  ", [("a", heading)])]
            fields += [Field.of("450", "  ", [("a", words(2))]) for _ in range(2)]
            fields += [
                Field.of("550", "  ", [("w", code.replace("z", "n")), ("a", headings[to])]) for code, to in links
            ]
            fields.append(Field.of("670", "  ", [("a", words(8))]))
        yield Record.of(leader, fields)
