import pymarc
import pytest
from support.codec_samples import BRONTE, CASTLES, LEADER, SAND, THREE, iso

from unimarc2rdf.codec import read

ONE, TWO, LAST = map(iso, THREE)
CLEAN = ONE + TWO + LAST


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        b"\r\n".join([ONE, TWO, LAST, b""]),
        b"\xef\xbb\xbf" + ONE + b"\xef\xbb\xbf" + TWO + LAST,
        ONE.ljust(512) + TWO.ljust(512, b"\0") + LAST + b"\x1d\x1a",
        ONE + b"00042" + TWO[5:] + LAST,
        ONE + b"%05d" % len(TWO + LAST) + TWO[5:] + LAST,
        b"".join(b"     " + record[5:12] + b"     " + record[17:] for record in (ONE, TWO, LAST)),
        b"".join(iso(fields, size=lambda data: len(data.decode())) for fields in THREE),
        CLEAN.replace(b"\x1d", b"\n"),
        CLEAN.replace(b"\x1e\x1d", b"\x1d"),
        b"".join(record[at : at + 80] + b"\r\n" for record in (ONE, TWO, LAST) for at in range(0, len(record), 80)),
        CLEAN.decode().encode("utf-16"),
    ],
    ids=[
        *("clean", "line ends", "byte-order marks", "padding", "short length", "length of two", "blank lengths"),
        *("characters", "no record terminators", "no last field terminator", "folded", "UTF-16"),
    ],
)
def test_habits_of_exports_change_nothing(load, content):
    found = load(content)
    assert (found.fields, found.codes) == (THREE, [])


@pytest.mark.parametrize(
    "stump", [TWO[:3], TWO[:24], TWO[:48], TWO[:70], TWO[:-5], TWO[40:], TWO[:24] + b"?" + TWO[25:]]
)
def test_a_damaged_record_is_rejected_with_its_place(load, stump):
    found = load(ONE + stump + LAST)
    assert found.fields == [SAND, CASTLES]
    assert [(finding.level, finding.record) for finding in found.findings] == [("error", 2)]
    assert f"byte {len(ONE)} " in found.messages


def test_noise_between_records_is_quoted(load):
    found = load(b"Export started\n" + ONE + b"connection lost\n" + TWO + LAST)
    assert (found.fields, found.codes) == (THREE, ["noise-skipped"] * 2)
    assert "connection lost" in found.messages


def test_the_directory_and_not_the_order_of_the_data_gives_the_tags(load):
    data = iso([("001", "1"), ("400", " 1\x1faDupin"), ("200", " 1\x1faSandy")])
    (record,) = load(data[:36] + data[48:60] + data[36:48] + data[60:]).records
    assert (record["200"]["a"], record["400"]["a"]) == ("Sandy", "Dupin")


def test_a_field_that_was_edited_in_place_is_kept_with_a_warning(load):
    found = load(TWO.replace(b"Ellis", b"Ellis Jane"))
    assert found.records[0]["400"]["b"] == "Ellis Jane"
    assert [(finding.code, finding.tag, finding.id) for finding in found.findings] == [("length-wrong", "400", "2")]


@pytest.mark.parametrize("long", [[("300", "0 \x1fa" + "x" * 9000)] * 13, [("300", "0 \x1fa" + "x" * 120_000)]])
def test_a_record_may_outgrow_the_numbers_of_its_directory(load, long):
    fields = [("001", "9"), *long, ("200", " 1\x1faEnd")]
    found = load(ONE + iso(fields) + LAST)
    assert (found.fields, found.codes) == ([SAND, fields, CASTLES], [])


def test_a_record_terminator_inside_text_does_not_split_the_record(load):
    found = load(ONE + TWO.replace(b"Ellis", b"El\x1dis") + LAST)
    assert found.records[1]["400"]["b"] == "El\ufffdis"
    assert [(finding.code, finding.tag) for finding in found.findings] == [("undecodable-byte", "400")]


@pytest.mark.parametrize(
    ("content", "expected"),
    [("\x1faSand", "  \x1faSand"), ("1\x1faSand", "1 \x1faSand"), (" 1Sand\x1fbG.", " 1\x1faSand\x1fbG.")],
)
def test_a_data_field_always_has_two_indicators(load, content, expected):
    assert load(iso([("001", "1"), ("200", content)])).records[0]["200"].content == expected


def test_records_are_found_across_chunks_and_batches(load):
    found = load(b"\n".join(iso([("001", str(number)), *BRONTE[1:]]) for number in range(6000)))
    assert (found.ids, found.codes) == (list(map(str, range(6000))), [])
    assert found.records[-1].leader[5:12] == LEADER[5:12]


@pytest.mark.parametrize("name", ["unimarc/koha-roubaix.mrc", "unimarc/sbn.mrc", "marc21/lc-recent.mrc"])
def test_real_files_are_read_as_pymarc_reads_them(corpus, name):
    def content(field):
        return field.data if field.control_field else (tuple(field.indicators), list(map(tuple, field.subfields)))

    with open(corpus / name, "rb") as file:
        expected = [[(f.tag, content(f)) for f in record] for record in pymarc.MARCReader(file, force_utf8=True)]
    assert expected == [
        [(f.tag, f.content if f.is_control else (tuple(f.indicators), f.subfields)) for f in record]
        for record in read(corpus / name)
    ]
