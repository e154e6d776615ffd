"""A part of the file, or an update file, pushed alone."""

import pytest
from support.graphs import BASE, convert_files
from support.library import SKOS, Library, codes, converted, counts, record
from support.servers import plain

import unimarc2rdf

# Links by number, by heading and by another agency's number; a related link that S27 forbids; a contested ISNI.
ISNI = "010 ##$a0000000121032683"
RECORDS = {
    "animals": record("animals", "Animaux", "005 20240101", "550 ##$aNature"),
    "pets": record("pets", "Animaux familiers", "005 20200101", "550 ##$5g$aAnimaux", "550 ##$aNATURE$3x"),
    "cats": record("cats", "Chats", "550 ##$3pets$5g", "550 ##$3animals", "550 ##$3x$aLa nature"),
    "sand": f"001 sand\n{ISNI}\n035 ##$a(IDREF)027123758\n200 #1$aSand$bGeorge\n\n",
    "dupin": f"001 dupin\n{ISNI}\n200 #1$aDupin$bAurore\n\n",
    "bnf": "001 bnf\n003 http://catalogue.bnf.fr/ark:/12148/cb12652369s\n250 ##$aRomans\n550 ##$311923602\n\n",
    "local": record("local", "Romans champêtres", "550 ##$312652369$5g$aLe roman"),
}
FULL = "".join(RECORDS.values())


@pytest.mark.parametrize("name", RECORDS)
def test_an_unchanged_record_pushed_alone_changes_nothing(embedded, name):
    embedded.push(FULL)
    assert counts(embedded.push(RECORDS[name])) == (0, 0, 1, 0)
    assert embedded.triples() == converted(FULL)


def test_the_links_of_the_sample_need_the_whole_file():
    assert {
        (BASE + "pets", SKOS + "broader", BASE + "animals"),
        (BASE + "local", SKOS + "broader", BASE + "bnf"),
    } <= converted(FULL) - converted(RECORDS["pets"]) - converted(RECORDS["local"])


@pytest.mark.parametrize("name", ["animals", "pets", "cats"])
def test_a_changed_record_keeps_its_links_to_and_from_stored_ones(library, name):
    update = RECORDS[name].strip() + "\n330 1#$aRevue\n"
    library.push(FULL)
    assert counts(library.push(update)) == (0, 1, 0, 0)
    assert library.triples() == converted(FULL) | {(BASE + name, SKOS + "scopeNote", ("Revue", "fr"))}


def test_a_new_record_finds_a_stored_one_by_its_heading_and_a_full_push_adds_the_other_direction(embedded):
    dogs = record("dogs", "Chiens", "550 ##$5g$aAnimaux familiers")
    embedded.push(FULL)
    assert counts(embedded.push(dogs)) == (1, 0, 0, 0)
    assert embedded.triples() == converted(FULL, dogs) - {(BASE + "pets", SKOS + "narrower", BASE + "dogs")}
    assert counts(embedded.push(FULL, dogs)) == (0, 1, 7, 0)
    assert embedded.triples() == converted(FULL, dogs)


def test_a_placeholder_gives_way_to_its_record_and_never_replaces_one(embedded):
    parent, child = record("1", "Animaux"), record("2", "Chats", "550 ##$31$aBêtes")
    embedded.push(child)
    embedded.push(parent)
    embedded.push(child.replace("Chats", "Félins"))
    assert embedded.triples() == converted(parent + child.replace("Chats", "Félins"))


def test_edits_stay_exact_while_a_record_that_left_the_file_is_not_pruned(embedded):
    embedded.push(FULL)
    moved = FULL.replace("550 ##$3pets$5g", "550 ##$3bnf$5g").replace("550 ##$aNature\n", "")
    embedded.push(moved.replace(RECORDS["dupin"], ""))
    assert embedded.triples() == converted(moved)


def test_records_under_another_base_are_left_alone(embedded):
    other = "http://y.example/"
    embedded.push(FULL, base_uri=other)
    embedded.push(RECORDS["cats"])
    assert embedded.triples() == converted(FULL, base_uri=other) | converted(RECORDS["cats"])


@pytest.mark.parametrize("address", ["1#entity", ""])
def test_a_placeholder_at_a_subject_of_another_unit_comes_and_goes(embedded, address):
    def file(name, link):
        return f"001 1\n200 #1$a{name}\n\n001 2\n200 #1$aDupin\n{link}\n"

    link = f"700 #1$aAilleurs$3{BASE}{address}$2other\n"
    for text in (file("Sand", link), file("Sand, G.", link), file("Sand, G.", ""), file("Sand, G.", link)):
        embedded.push(text)
        assert embedded.triples() == converted(text)
    assert (BASE + address, "http://www.w3.org/2000/01/rdf-schema#label", ("Ailleurs", "fr")) in embedded.triples()


PERSON, LINKING = "001 1\n200 #1$aSand\n\n", f"001 2\n200 #1$aDupin\n700 #1$aAilleurs$3{BASE}1#entity$2other\n\n"
UNLINKED = "001 2\n200 #1$aDupin\n\n"


@pytest.mark.parametrize(
    "files",
    [
        (LINKING, PERSON + LINKING, LINKING),
        (LINKING, PERSON + UNLINKED),
        (PERSON + LINKING, record(1, "Sable") + LINKING, PERSON + LINKING),
    ],
)
def test_a_placeholder_and_a_record_hand_a_subject_over_to_each_other(embedded, files):
    for file in (*files, files[-1]):
        assert "graph-damaged" not in codes(embedded.push(file, prune=True, force=True))
        assert embedded.triples() == converted(file)


def test_a_placeholder_that_goes_leaves_the_entity_of_a_record_that_the_input_lacks(embedded):
    for file in (LINKING, PERSON, UNLINKED):
        embedded.push(file)
    assert embedded.triples() >= converted(PERSON + UNLINKED)
    embedded.push(PERSON + UNLINKED)
    assert embedded.triples() == converted(PERSON + UNLINKED)


@pytest.mark.parametrize(
    ("dates", "warnings"),
    [
        (["20240229120000.0"], 1),
        (["20240301"], 0),
        (["20240302120000.0"], 0),
        (["20230101120000.0", "20240301120000.0"], 0),
        (["20240301120000.0", "20230101120000.0"], 1),
    ],
)
def test_a_record_that_replaces_a_newer_stored_one_is_warned_of_once(embedded, dates, warnings):
    embedded.push(record(1, "Chats", "005 20240301120000.0") + record(2, "Chiens"))
    summary = embedded.push(*(record(f"x{date}", date) + record(1, "Chat", f"005 {date}") for date in dates))
    found = [group for group in summary.findings if group.code == "update-older"]
    places = [(group.count, group.example.id, group.example.record, group.example.file) for group in found]
    assert places == [(1, "1", 2, str(embedded.folder / f"{len(dates)}.txt"))] * warnings


@pytest.mark.parametrize("name", ["unimarc/koha-roubaix.mrc", "unimarc/sbn.mrc", "marc21/lcsh.mrc"])
def test_a_part_of_a_real_file_changes_nothing(corpus, tmp_path, name):
    records = [one + b"\x1d" for one in (corpus / name).read_bytes().split(b"\x1d")[:-1]][:600]
    for path, some in (("full", records), ("part", records[::3])):
        (tmp_path / path).write_bytes(b"".join(some))
        summary = unimarc2rdf.push(tmp_path / path, store=tmp_path / "store", base_uri=BASE, profile="full")
    assert (summary.added, summary.changed, summary.kept > 0) == (0, 0, True)
    assert Library(tmp_path).triples(BASE) == plain(convert_files(tmp_path / "full", profile="full").store)
