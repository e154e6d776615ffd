"""Whatever follows the last record of a file is read, or is told."""

from itertools import permutations

import pytest
from support.codec_samples import BRONTE, CASTLES, LEADER, SAND, as_json, collection, iso, line, xml


def aleph(fields):
    number = fields[0][1].zfill(9)
    rows = [
        f"LDR   L {LEADER}",
        f"001   L {fields[0][1]}",
        *(f"{tag}{text[:2]} L {text[2:]}" for tag, text in fields[1:]),
    ]
    return "".join(f"{number} {row}\n" for row in rows).replace("\x1f", "$$").encode()


FORMS = {
    "iso2709": iso,
    "collection": lambda fields: f'<?xml version="1.0"?>\n{collection([fields])}\n'.encode(),
    "bare xml": lambda fields: xml(fields).encode(),
    "json": lambda fields: f"[{as_json(fields)}]\n".encode(),
    "line": lambda fields: line(fields).encode(),
}
ALL = {**FORMS, "aleph": aleph, "service": lambda fields: f'{{"hits": [{as_json(fields)}], "total": 1e0}}'.encode()}


def told(found):
    return [finding.code for finding in found.findings if finding.level != "info"]


@pytest.mark.parametrize(
    ("first", "second"), [pair for pair in permutations(FORMS, 2) if pair != ("collection", "bare xml")]
)
def test_files_of_two_forms_in_a_row_are_both_read(load, first, second):
    found = load(FORMS[first](SAND) + FORMS[second](BRONTE))
    assert (found.fields, told(found)) == ([SAND, BRONTE], [])


@pytest.mark.parametrize(("first", "second"), list(permutations(ALL, 2)))
def test_no_record_of_joined_files_is_lost_in_silence(load, first, second):
    found = load(ALL[first](SAND) + ALL[second](BRONTE) + ALL[first](CASTLES))
    assert found.fields == [SAND, BRONTE, CASTLES] or told(found)


@pytest.mark.parametrize("form", ALL)
@pytest.mark.parametrize("rest", [b"\nConnection lost\n", b"\n<collection>", b"\n\x89\x01\x02"])
def test_what_follows_the_last_record_is_a_warning(load, form, rest):
    found = load(ALL[form](SAND) + rest)
    assert found.fields == [SAND]
    assert told(found) in (["noise-skipped"], ["line-skipped"])


@pytest.mark.parametrize("form", ALL)
def test_padding_is_nothing(load, form):
    found = load(ALL[form](SAND) + b"\r\n \r\n\x1a")
    assert (found.fields, found.codes) == ([SAND], [])


@pytest.mark.parametrize("form", ALL)
@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le"])
def test_utf_16_after_utf_8_is_rejected(load, form, encoding):
    found = load(ALL[form](SAND) + line(BRONTE).encode(encoding))
    assert (found.fields, found.codes) == ([SAND], ["record-unreadable"])
    assert "UTF-16" in found.messages


def test_records_are_numbered_through_the_whole_file(load):
    found = load(FORMS["collection"](SAND) + iso(BRONTE) + iso(CASTLES)[:-20])
    assert [(finding.code, finding.record) for finding in found.findings] == [
        ("form-mixed", None),
        ("record-unreadable", 3),
    ]


def test_text_between_two_xml_records_is_a_warning(load):
    found = load(f"<collection>{xml(SAND)}timeout{xml(BRONTE)}</collection>")
    assert (found.ids, found.codes) == (["1", "2"], ["noise-skipped"])


def test_the_markup_around_xml_records_is_nothing(load):
    found = load(
        f"<!--\n001 9\n200 #1$aExample\n--><header/><metadata>{xml(SAND)}&#13;\n{xml(BRONTE)}</metadata><!-- end -->"
    )
    assert (found.ids, found.codes) == (["1", "2"], [])


def test_an_error_among_json_lines_is_a_warning(load):
    found = load(f'{as_json(SAND)}\n{{"error": "timeout"}}\n')
    assert (found.ids, found.codes) == (["1"], ["noise-skipped"])
