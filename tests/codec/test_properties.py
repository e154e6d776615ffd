import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support.codec_samples import LEADER, SAND, THREE, as_json, iso, line, xml

from unimarc2rdf.codec import Field, Record
from unimarc2rdf.codec.writing import LAYOUTS

NOTATION = [
    "$",
    "$a",
    "#",
    "\\",
    "_",
    "^",
    "|",
    "‡a",
    " ",
    "\n",
    "\r",
    "\t",
    "{dollar}",
    "<NSB>",
    '">',
    '"/>',
    "&amp;",
    "]]>",
]
characters = st.characters(exclude_categories=["Cs"], min_codepoint=0x20, exclude_characters="\ufffe\uffff")
texts = st.lists(st.sampled_from(NOTATION) | st.text(characters, max_size=4), max_size=5).map("".join)
control_fields = st.builds(Field, st.sampled_from(["001", "003", "005", "008"]), texts)
data_fields = st.builds(
    Field.of,
    st.sampled_from(["010", "103", "150", "200", "240", "640", "999", "CAT"]),
    st.text(" 01|a", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("abfw1258Q#"), texts), min_size=1, max_size=4),
)
records = st.builds(
    lambda first, controls, data: Record.of(LEADER, [Field("001", first), *controls, *data]),
    texts,
    st.lists(control_fields, max_size=2),
    st.lists(data_fields, min_size=1, max_size=4),
)


@pytest.mark.parametrize("form", LAYOUTS)
@example([Record(LEADER, ["001", "200"], ["0‡a", " 1\x1faSand"])])
@given(st.lists(records, min_size=1, max_size=3))
def test_write_then_read_returns_the_records(load, form, written):
    layout = LAYOUTS[form]
    found = load(layout.start + layout.between.join(map(layout.encode, written)) + layout.end)
    assert found.fields == [list(record) for record in written]
    assert {record.leader[5:12] + record.leader[17:] for record in found.records} == {LEADER[5:12] + LEADER[17:]}


@given(records)
def test_the_short_cut_for_plain_xml_agrees_with_the_parser(load, record):
    plain = xml(record)
    assert load(plain).records == load(plain.replace("<leader>", "<!-- --><leader>")).records


FORMS = {
    "iso2709": (b"", iso, b"", b""),
    "marcxml": (b"<collection>", lambda fields: xml(fields).encode(), b"", b"</collection>"),
    "json": (b"[", lambda fields: as_json(fields).encode(), b",", b"]"),
    "jsonl": (b"", lambda fields: as_json(fields).encode(), b"\n", b""),
    "line": (b"", lambda fields: line(fields).encode(), b"\n\n", b""),
}
noise = st.binary(max_size=6) | st.sampled_from(
    [b"\x1d", b"\x1e", b"<", b"<!--", b"<![CDATA[", b'"', b"{", b"]}", b"\n"]
)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=150)
@given(st.data())
def test_damage_to_one_record_costs_at_most_that_record(load, form, data):
    start, encode, between, end = FORMS[form]
    before, victim, after = map(encode, THREE)
    first = data.draw(st.integers(0, len(victim)))
    last = data.draw(st.integers(first, len(victim)))
    found = load(start + between.join([before, victim[:first] + data.draw(noise) + victim[last:], after]) + end)
    assert (found.fields[0], found.fields[-1]) == (SAND, THREE[2])
