"""Three records, and writers of each form that owe nothing to the code under test."""

import json
from xml.sax.saxutils import escape

LEADER = "00000nx  a2200000   45  "
SAND = [("001", "1"), ("100", "  \x1fa20010125afrey50      ba0"), ("200", " 1\x1faSand\x1fbGeorge\x1ff1804-1876")]
BRONTE = [("001", "2"), ("200", " 1\x1faBrontë\x1fbÉmilie"), ("400", " 1\x1f5e\x1faBell\x1fbEllis")]
CASTLES = [("001", "3"), ("250", "  \x1faChâteaux & forêts\x1fyFrance")]
THREE = [SAND, BRONTE, CASTLES]


def iso(fields, *, leader=LEADER, encoding="utf-8", size=None):
    """A content may be bytes. `size` gives the length that the directory states for a field."""
    directory, body, offset = "", b"", 0
    for tag, content in fields:
        data = (content if isinstance(content, bytes) else content.encode(encoding)) + b"\x1e"
        length = size(data) if size else len(data)
        directory += f"{tag}{length:04}{offset:05}"
        body, offset = body + data, offset + length
    base = 25 + len(directory)
    head = f"{min(base + offset + 1, 99999):05}{leader[5:12]}{base:05}{leader[17:]}{directory}"
    return head.encode() + b"\x1e" + body + b"\x1d"


def named(name, sets="50      ", language="fre", number="1"):
    """A record whose heading has these very bytes."""
    return iso([("001", number), ("100", f"  \x1fa20010125a{language}y{sets}ba0"), ("200", b" 1\x1fa" + name)])


def xml(fields, prefix="", attributes=""):
    def element(name, attributes, content):
        return f"<{prefix}{name}{attributes}>{content}</{prefix}{name}>"

    parts = [element("leader", "", LEADER)]
    for tag, content in fields:
        marks, *subfields = content.split("\x1f")
        if tag < "010":
            parts.append(element("controlfield", f' tag="{tag}"', escape(content)))
        else:
            inner = "".join(element("subfield", f' code="{part[0]}"', escape(part[1:])) for part in subfields)
            parts.append(element("datafield", f' tag="{tag}" ind1="{marks[0]}" ind2="{marks[1]}"', inner))
    return element("record", attributes, "".join(parts))


def collection(records):
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">{"".join(map(xml, records))}</collection>'


def as_json(fields, **more):
    def value(content):
        marks, *subfields = content.split("\x1f")
        return {"ind1": marks[0], "ind2": marks[1], "subfields": [{part[0]: part[1:]} for part in subfields]}

    listed = [{tag: content if tag < "010" else value(content)} for tag, content in fields]
    return json.dumps({**more, "leader": LEADER, "fields": listed}, ensure_ascii=False)


def line(fields):
    def typed(tag, content):
        return content if tag < "010" else content[:2].replace(" ", "#") + content[2:].replace("\x1f", "$")

    return "".join([f"LDR {LEADER.replace(' ', '#')}\n", *(f"{tag} {typed(tag, text)}\n" for tag, text in fields)])
