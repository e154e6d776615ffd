"""Which version of a record the mirror keeps, and what becomes of a deleted one."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.catalogues import counts, export, labels, published, topic
from support.graphs import convert_files

from unimarc2rdf import InputError, harvest
from unimarc2rdf.codec import Batch

TEN = [topic(number) for number in range(1, 11)]
ALL = labels(range(1, 11))
OLD, NEW = "20190101000000", "20210101000000"


def codes(summary):
    return [group.code for group in summary.findings]


def test_what_a_complete_source_lacks_is_deprecated_until_it_comes_back(load, mirror):
    load(TEN)
    assert counts(load(TEN[1:])) == (0, 0, 0, 9)
    assert counts(load(TEN[2:], complete=True)) == (0, 0, 2, 8)
    assert counts(load(TEN[2:], complete=True)) == (0, 0, 0, 8)
    assert published(mirror) == ALL | {"1": "†Sujet 1", "2": "†Sujet 2"}
    assert counts(load(TEN, complete=True)) == (2, 0, 0, 8)
    assert published(mirror) == ALL


def test_more_than_a_fifth_needs_force(load, mirror):
    load(TEN)
    with pytest.raises(InputError, match=r"3 of the 10 records.*--force"):
        load([*TEN[3:], topic(11)], complete=True)
    assert published(mirror) == ALL
    assert counts(load([*TEN[3:], topic(11)], complete=True, force=True)) == (1, 0, 3, 7)


@pytest.mark.parametrize(
    "damage, words", [(TEN[0].replace("</leader>", ""), "rejected"), ("<error>The database is busy</error>", "skipped")]
)
def test_a_damaged_source_deletes_nothing(load, mirror, tmp_path, damage, words):
    load(TEN)
    with pytest.raises(InputError, match=words):
        load([*TEN[1:5], damage, *TEN[5:]], complete=True, force=True, rejects=tmp_path / "rejects.xml")
    assert published(mirror) == ALL
    assert (tmp_path / "rejects.xml").read_text().strip() == (damage if words == "rejected" else "")


def test_an_export_that_is_cut_short_deletes_nothing(load, mirror, tmp_path):
    load(TEN)
    (tmp_path / "0.xml").write_text((tmp_path / "0.xml").read_text().partition(TEN[-1])[0])
    with pytest.raises(InputError, match="cut short"):
        harvest(mirror=mirror, complete=True)


def test_a_book_with_the_same_number_replaces_nothing(load, mirror):
    load(TEN)
    assert load([TEN[1], topic(1, "Un livre", NEW).replace("nx  j", "nam  ")]).rejected == 1
    assert published(mirror) == ALL


@pytest.mark.parametrize(
    "live, deletion",
    [
        ("001 1\n250 ##$aJardins", "LDR 00000dx##j2200000###45##\n001 1\n835 ##$aDoublon$bParcs$92"),
        (
            "LDR 00000nz##a2200000n##4500\n001 1\n040 ##$aX$bfre\n150 ##$aJardins",
            "LDR 00000xz##a2200000n##4500\n001 1\n682 ##$iVoir$aParcs$02",
        ),
    ],
)
def test_a_deletion_without_a_heading_keeps_the_last_and_its_own_successor(mirror, tmp_path, live, deletion):
    for text in (live + "\n\n" + live.replace("001 1", "001 2").replace("Jardins", "Parcs"), deletion):
        (tmp_path / "in.txt").write_text(text)
        harvest(tmp_path / "in.txt", mirror=mirror)
    assert published(mirror) == {"1": "†Jardins", "2": "Parcs"}
    assert convert_files(mirror).has(":1 dct:isReplacedBy :2")
    assert counts(harvest(mirror=mirror)) == (0, 0, 0, 1)


@pytest.mark.parametrize("record", ["001 {}\n250 ##$aSujet {}", "001 {}\n040 ##$aX\n150 ##$aSujet {}"])
def test_a_record_without_a_leader_can_be_deleted(mirror, tmp_path, record):
    for numbers in ((1, 2), (2,)):
        (tmp_path / "in.txt").write_text("\n\n".join(record.format(number, number) for number in numbers))
        harvest(tmp_path / "in.txt", mirror=mirror, complete=True, force=True)
    assert published(mirror) == {"1": "†Sujet 1", "2": "Sujet 2"}


@pytest.mark.parametrize(
    "first, second, kept",
    [
        (topic(1, "A"), topic(1, "B", OLD), "A"),
        (topic(1, "A"), topic(1, "B"), "B"),
        (topic(1, "A"), topic(1, "B", None), "B"),
        (topic(1, "A", "29990101000000"), topic(1, "B"), "B"),
        (topic(1, "A"), topic(1, "", OLD, "d"), "A"),
        (topic(1, "A"), topic(1, "", None, "d"), "†A"),
        (topic(1, "A", status="d"), topic(1, "A"), "†A"),
        (topic(1, "A", status="d"), topic(1, "B", NEW), "B"),
    ],
    ids=range(8),
)
@pytest.mark.parametrize("together", [False, True])
def test_an_older_version_never_replaces_a_newer(load, mirror, first, second, kept, together):
    summary = load([first], [second]) if together else load([first]) and load([second])
    assert published(mirror) == {"1": kept}
    assert codes(summary) == (["version-older"] if kept in ("A", "†A") and "005" in second else [])


def test_an_old_export_undoes_nothing(load, mirror):
    load(TEN)
    load([*TEN[1:9], topic(10, "Neuf", NEW), topic(11, version=NEW)], complete=True)
    assert load(TEN, complete=True).older == 2
    assert published(mirror) == labels(range(1, 12)) | {"1": "†Sujet 1", "10": "Neuf"}


def test_a_full_file_and_its_update_give_the_same_on_every_night(load, mirror):
    files = [topic(1, "A", None), topic(2)], [topic(1, "B", None)]
    assert [counts(load(*files)) for _ in range(2)] == [(2, 0, 0, 0), (0, 0, 0, 2)]
    assert published(mirror) == {"1": "B", "2": "Sujet 2"}


def test_two_records_with_one_number_are_told(load):
    assert [codes(load([topic(1, "A"), topic(1, "B")])) for _ in range(2)] == [["id-repeated"]] * 2


def test_a_record_without_a_number_is_published_and_goes_when_it_does(load, mirror, tmp_path):
    for heading in ("Jardins", "Parcs"):
        assert codes(load([*TEN, topic(None, heading)], complete=True)) == ["record-unnumbered"]
        assert convert_files(mirror).ntriples == convert_files(tmp_path / "0.xml").ntriples


def test_unchanged_records_are_not_parsed(load, monkeypatch):
    load(map(topic, range(1, 101)))
    decode, parsed = Batch.decode, []
    monkeypatch.setattr(Batch, "decode", lambda batch: parsed.extend(batch.pieces) or decode(batch))
    assert counts(load([*map(topic, range(1, 100)), topic(100, "Neuf")])) == (0, 1, 0, 99)
    assert len(parsed) < 5  # the codec looks at a sample


def test_a_wrong_character_set_is_put_right_by_harvesting_again(mirror, tmp_path):
    (tmp_path / "in.txt").write_bytes("001 1\n250 ##$aСады".encode("cp1251"))
    harvest(tmp_path / "in.txt", mirror=mirror, encoding="cp1252")
    assert harvest(mirror=mirror, encoding="cp1251").changed == 1
    assert published(mirror) == {"1": "Сады"}


_EDITS = st.tuples(st.integers(1, 6), st.sampled_from(["A", "B", "deleted", "gone"]), st.none() | st.integers(1, 6))


@settings(max_examples=15)
@given(st.lists(st.tuples(st.lists(_EDITS, max_size=4), st.booleans()), max_size=5))
def test_after_any_nights_the_mirror_is_the_catalogue_with_its_deleted_records(nights):
    """`kept` is every record that there ever was, as one file would have to hold it."""
    kept = {number: {"number": number, "heading": "A"} for number in (7, 1, 2, 3)}
    with tempfile.TemporaryDirectory() as folder:
        mirror, file = Path(folder, "mirror"), Path(folder, "night.xml")
        harvest(export(file, [topic(**one) for one in kept.values()]), mirror=mirror)
        for day, (edits, complete) in enumerate(nights, 10):
            update, version = [topic(**kept[7])], f"202101{day}000000"
            for number, (what, broader) in {edit[0]: edit[1:] for edit in edits}.items():
                if what in "AB":
                    kept[number] = {"number": number, "heading": what, "version": version, "broader": broader}
                    update.append(topic(**kept[number]))
                elif number in kept and (complete or what == "deleted"):
                    kept[number]["status"] = "d"
                    update.append(topic(number, "", None, "d"))
            whole = [topic(**one) for one in kept.values() if "status" not in one]
            harvest(export(file, whole if complete else update), mirror=mirror, complete=complete, force=complete)
        expected = export(file, [topic(**one) for one in kept.values()])
        assert convert_files(mirror, profile="full").ntriples == convert_files(expected, profile="full").ntriples
