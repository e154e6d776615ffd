"""The push of a mirror: it is full, it costs only the changes, and its cache can do no harm."""

import shutil
import stat
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import pytest
from support.graphs import BASE
from support.library import SKOS, codes, converted, counts, record, topics
from support.nights import Mirrored, watched

import unimarc2rdf
from unimarc2rdf import ConfigError, StoreError
from unimarc2rdf.run.cache import file
from unimarc2rdf.stores.digests import TERMS, beside
from unimarc2rdf.stores.ledger import night
from unimarc2rdf.stores.whole.census import Census

FILE = topics(9) + record(10, "Chats", "550 ##$5g$aFélins", "999 ##$aLocal")
FELINES = record(3, "Félins")
both = pytest.mark.parametrize("library", ["embedded", "oxigraph"], indirect=True)


@pytest.fixture
def loaded(tmp_path):
    library = Mirrored(tmp_path)
    library.night(FILE)
    return library


def is_cheap(library, **options):
    with watched() as work:
        summary = library.push(**options)
    library.assert_equals_convert(summary)
    return not work.read_all


def test_only_the_changed_records_and_those_that_they_affect_are_mapped(mirrored):
    mirrored.night(FILE)
    mirrored.harvest(FELINES)
    with watched() as work:
        summary = mirrored.push()
    assert (work.mapped, work.read_all, counts(summary)) == (["3", "10"], False, (0, 2, 8, 0))
    mirrored.assert_equals_convert(summary)
    with watched() as work:
        assert counts(mirrored.push()) == (0, 0, 10, 0)
    assert (work.mapped, work.read_all) == ([], False)


def test_a_folder_that_only_pushes_have_opened_is_not_counted(loaded):
    with patch.object(Census, "tally", side_effect=AssertionError):
        loaded.night(FELINES)


def test_real_records_come_out_the_same_when_they_arrive_in_two_nights(corpus, tmp_path):
    library = Mirrored(tmp_path)
    for names in (["idref.xml"], ["sbn.mrc"]):
        unimarc2rdf.harvest([corpus / "unimarc" / name for name in names], mirror=library.mirror)
        with watched() as work:
            summary = library.push()
    assert not work.read_all
    library.assert_equals_convert(summary)


@pytest.mark.parametrize("part", ["", "#entity"])
def test_a_placeholder_may_share_a_subject_with_a_record_that_has_not_changed(loaded, part):
    person, link = "001 20\n200 #1$aSand\n\n", record(2, "Deux", f"500 ##$3{BASE}20{part}$aAutre")
    for text in (person, link, "001 20\n200 #1$aDupin\n\n", record(20, "Sujet"), person, record(2, "Deux")):
        loaded.harvest(text)
        assert is_cheap(loaded)


def test_many_changes_are_compared_with_the_whole_store(loaded, monkeypatch):
    monkeypatch.setattr(night, "_FEW", 1)
    loaded.harvest(FELINES)
    assert not is_cheap(loaded)
    loaded.harvest(record(4, "Quatre"))
    assert is_cheap(loaded)


def test_a_rejected_record_is_reported_and_kept_every_night(loaded, tmp_path):
    loaded.harvest("001 11\n300 ##$aSans vedette\n")
    for text in (FELINES, record(4, "Quatre")):
        summary = loaded.night(text, rejects=tmp_path / "rejects")
        assert summary.rejected == 1 and "Sans vedette" in (tmp_path / "rejects").read_text("utf-8")
        loaded.assert_equals_convert(summary)
    loaded.harvest("001 4\n300 ##$aSans vedette\n")
    with pytest.raises(StoreError, match=r"remove 1 of the 10 records.*rejected"):
        loaded.push()
    loaded.harvest(record(4, "Quatre") + record(11, "Onze"))
    assert is_cheap(loaded)


@both
@pytest.mark.parametrize("pattern", [f"<{BASE}7> ?p ?o", f"<{BASE}7> <{SKOS}prefLabel> ?o", "?s ?p ?o"])
def test_an_edit_by_hand_is_mended(mirrored, pattern):
    mirrored.night(FILE)
    mirrored.delete(pattern)
    assert "graph-damaged" in codes(mirrored.night(FELINES))
    assert is_cheap(mirrored)


@both
def test_a_state_that_something_else_has_changed_is_noticed(mirrored):
    mirrored.night(FILE)
    quads = f"GRAPH <{beside(mirrored.graph, 'digests')}> {{ ?s ?p ?o }}"
    mirrored.update(
        f'DELETE {{ {quads} }} WHERE {{ {quads} FILTER (STRSTARTS(STR(?s), "{TERMS}state") && CONTAINS(?o, "Sujet 7")) }}'
    )
    assert counts(mirrored.push()) == (1, 0, 9, 0)


@both
def test_what_another_push_has_written_is_put_right(mirrored):
    mirrored.night(FILE)
    mirrored.push(mirrored.file(record(7, "Autre") + record(12, "Douze")))
    summary = mirrored.push()
    assert counts(summary) == (0, 1, 9, 1)
    mirrored.assert_equals_convert(summary)


@pytest.mark.parametrize(
    "harm",
    [lambda data: b"", lambda data: data[:-4096], lambda data: data.replace(b"Sujet 7", b"Sujet 8")],
    ids=["emptied", "cut", "changed"],
)
def test_a_damaged_cache_is_made_anew(loaded, harm):
    [cache] = loaded.caches()
    cache.write_bytes(harm(cache.read_bytes()))
    loaded.harvest(FELINES)
    assert [is_cheap(loaded), is_cheap(loaded)] == [False, True]


def test_the_cache_may_be_deleted_during_a_push(loaded):
    def delete(stage, done, total):
        shutil.rmtree(loaded.mirror / "cache", ignore_errors=True)

    loaded.harvest(FELINES)
    assert is_cheap(loaded, progress=delete) and is_cheap(loaded)


def test_only_its_owner_can_read_the_cache(loaded):
    assert [stat.S_IMODE(path.stat().st_mode) for path in (loaded.mirror / "cache", *loaded.caches())] == [0o700, 0o600]


def test_a_cache_that_cannot_be_saved_is_a_warning(loaded):
    shutil.rmtree(loaded.mirror / "cache")
    (loaded.mirror / "cache").touch()
    assert "cache-unwritable" in codes(loaded.night(FELINES))
    assert loaded.triples() == converted(FILE.replace("Sujet 3", "Félins"))


def test_a_dry_run_is_cheap_and_leaves_the_cache_as_it_is(loaded):
    before = loaded.caches()[0].read_bytes()
    loaded.harvest(FELINES)
    with watched() as work:
        summary = loaded.push(dry_run=True)
    assert (summary.examples["changed"], work.read_all) == ([BASE + "3", BASE + "10"], False)
    assert loaded.caches()[0].read_bytes() == before


def test_a_replace_leaves_a_cache(loaded):
    loaded.night(FELINES, replace=True)
    assert is_cheap(loaded)


def test_the_cache_holds_for_the_same_conventions_options_and_program(loaded, tmp_path, monkeypatch):
    row = '[unimarc.fields]\n999 = {{ name = "Local", use = "note", subfields = "a", property = "skos:{}" }}\n'
    loaded.options["convention"] = path = tmp_path / "ours.toml"
    for term in ("note", "example"):
        path.write_text(row.format(term))
        assert not is_cheap(loaded)
        assert SKOS + term in {p for _, p, _ in loaded.triples()}
    assert is_cheap(loaded, jobs=2)
    loaded.options["language"] = "ita"
    assert not is_cheap(loaded)
    monkeypatch.setattr(file, "MAPPINGS", tmp_path)
    assert not is_cheap(loaded)


def test_a_changed_convention_counts_as_an_edit_of_each_record_of_a_part(embedded, tmp_path):
    (path := tmp_path / "ours.toml").write_text('[convention]\nabout = "Ours"\n')
    embedded.push(FILE, convention=path)
    before = embedded.triples(beside(embedded.graph, "digests"))
    path.write_text('[convention]\nabout = "Still ours"\n')
    embedded.push(topics(1), convention=path)
    assert embedded.triples(beside(embedded.graph, "digests")) != before


def test_pushes_to_two_stores_at_once_each_keep_their_cache(loaded, tmp_path):
    other = Mirrored(tmp_path)
    other.store, other.report = tmp_path / "other", tmp_path / "other.json"
    with ThreadPoolExecutor() as threads:
        for text in (FELINES, record(4, "Quatre")):
            loaded.harvest(text)
            list(threads.map(Mirrored.push, (loaded, other)))
    loaded.harvest(record(5, "Cinq"))
    assert is_cheap(loaded) and is_cheap(other)


def subjects(library):
    return {s.removeprefix(BASE) for s, p, _ in library.triples() if p == SKOS + "inScheme"}


def test_a_forgotten_record_leaves_the_store_unless_pruning_is_turned_off(loaded):
    unimarc2rdf.harvest(mirror=loaded.mirror, forget=["7"])
    assert loaded.push(prune=False).kept == 1
    assert loaded.push().removed == 1 and "7" not in subjects(loaded)
    assert b"Sujet 7" not in loaded.caches()[0].read_bytes()


def test_a_record_that_was_always_rejected_does_not_hold_up_an_erasure(loaded):
    loaded.night("001 11\n300 ##$aSans vedette\n")
    unimarc2rdf.harvest(mirror=loaded.mirror, forget=["7"])
    assert loaded.push().removed == 1 and "7" not in subjects(loaded)


def test_a_mirror_prunes_under_the_guards(loaded):
    unimarc2rdf.harvest(mirror=loaded.mirror, forget=["1", "2", "3"])
    with pytest.raises(StoreError, match="more than a fifth"):
        loaded.push()
    assert loaded.push(force=True).removed == 3


def test_a_mirror_with_a_file_does_not_prune_but_several_mirrors_do(loaded, tmp_path):
    loaded.push(loaded.file(record(11, "Onze")))
    assert loaded.push(loaded.mirror, loaded.file(record(12, "Douze"))).kept == 1
    unimarc2rdf.harvest([loaded.file(record(12, "Douze"))], mirror=tmp_path / "second")
    assert loaded.push(loaded.mirror, tmp_path / "second").examples["removed"] == [BASE + "11"]


def test_a_store_that_is_a_loop_of_links_is_refused(loaded, tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(ConfigError, match="loop of symbolic links"):
        loaded.push(store=tmp_path / "loop")
