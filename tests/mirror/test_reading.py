"""A mirror as the input of other commands."""

from pathlib import Path

import pytest
from support.catalogues import export, topic
from support.graphs import command, convert_files

from unimarc2rdf import check, harvest, read
from unimarc2rdf.mirror import open_mirror

EXAMPLES = Path(__file__).parents[2] / "examples"
TEN = [topic(number) for number in range(1, 11)]


def headings(batches):
    return {
        piece[0]: entry.record["250"]["a"]
        for batch in batches
        for piece, entry in zip(batch.pieces, batch.decode(), strict=True)
    }


@pytest.mark.parametrize("name", ["unimarc/idref.xml", "unimarc/koha-minimal.mrc", "unimarc/sbn.mrc"])
def test_real_files_give_the_same_bytes_through_a_mirror(corpus, mirror, name):
    harvest(corpus / name, mirror=mirror)
    assert convert_files(mirror, profile="full").ntriples == convert_files(corpus / name, profile="full").ntriples


def test_the_same_records_in_another_form_are_unchanged(mirror):
    harvest(EXAMPLES / "authorities.mrc", mirror=mirror)
    assert harvest(EXAMPLES / "authorities.txt", mirror=mirror).unchanged == 12


def test_check_finds_in_a_mirror_what_it_finds_in_the_file(load, mirror, tmp_path):
    load([topic(1, "Thé & café", broader=5), topic(2)])
    found = [], []
    for source, findings in zip((mirror, tmp_path / "0.xml"), found, strict=True):
        check(source, on_finding=lambda finding, to=findings: to.append(finding._replace(file=None)))
    assert found[0] == found[1] and "xml-repaired" in [finding.code for finding in found[0]]


def test_a_mirror_among_files_with_workers(load, mirror, tmp_path):
    load(topic(number, broader=number // 2) for number in range(1, 2200))
    before, after = (
        export(tmp_path / "a.xml", [topic(1, "Avant"), topic("a")]),
        export(tmp_path / "b.xml", [topic(2, "Après")]),
    )
    assert (
        convert_files(before, mirror, after, jobs=2).ntriples
        == convert_files(before, tmp_path / "0.xml", after, jobs=1).ntriples
    )


def test_a_record_that_convert_rejects_can_be_read_again(load, mirror, tmp_path):
    load([topic(1), topic(2, "")])
    convert_files(mirror, rejects=tmp_path / "rejects.txt")
    assert [record["001"].content for record in read(tmp_path / "rejects.txt")] == ["2"]


def test_a_reader_keeps_to_one_harvest(load, mirror):
    load(TEN)
    with open_mirror(mirror) as reader:
        load([topic(1, "Neuf"), topic(11)])
        assert headings(reader.batches()) == {number: f"Sujet {number}" for number in range(1, 11)}
        assert reader.changes(reader.state) == ([], []) and len(reader) == 10


def test_what_changed_since_a_state(load, mirror):
    def state():
        with open_mirror(mirror) as reader:
            return reader.state

    load(TEN)
    first = state()
    load([record.replace("><", ">\n<") for record in TEN])
    assert state() == first
    harvest(mirror=mirror, forget="10")
    second = state()
    load([topic(11), topic(2, "Neuf"), *TEN[2:]], complete=True)
    with open_mirror(mirror) as reader:
        assert (reader.changes(first), reader.changes(second)) == (([1, 2, 11], [10]), ([1, 2, 11], []))
        assert headings(reader.batches([2, 11])) == {2: "Neuf", 11: "Sujet 11"}
        assert reader.changes("of another mirror") is None


def test_records_shows_a_record_of_a_mirror(load, mirror):
    load([topic(1), topic(2, "Félins")])
    shown = command("records", mirror, "--id", "2").stdout.decode()
    assert "$aFélins" in shown and "Sujet 1" not in shown
