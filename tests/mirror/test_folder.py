"""The mirror as a stored format: its rights, its version, its one writer, and erasing from it."""

import sqlite3
from contextlib import closing

import pytest
from support.catalogues import labels, published, topic

from unimarc2rdf import ConfigError, InputError, OutputError, harvest
from unimarc2rdf.mirror import CACHE, folder, open_mirror

TEN = [topic(number) for number in range(1, 11)]


def holding(mirror, words):
    return [path.name for path in mirror.rglob("*") if path.is_file() and words in path.read_bytes()]


def test_only_the_owner_can_read_it_also_during_a_harvest(load, mirror):
    mirror.mkdir(0o755)
    rights = {}
    load(
        TEN,
        progress=lambda *_: rights.update({path.name: path.stat().st_mode for path in [mirror, *mirror.rglob("*")]}),
    )
    assert len(rights) > 4 and [name for name, mode in rights.items() if mode & 0o077] == []


def test_a_second_writer_is_refused(load, mirror):
    def meanwhile(*_):
        with pytest.raises(OutputError, match="Another harvest"):
            harvest(mirror=mirror)
        refused.append(True)

    refused = []
    assert load(TEN, progress=meanwhile).added == 10 and refused


def test_a_folder_with_other_files_is_left_alone(load, mirror):
    mirror.mkdir()
    (mirror / "thesis.txt").touch()
    with pytest.raises(ConfigError, match="not empty"):
        load(TEN)
    assert [path.name for path in mirror.iterdir()] == ["thesis.txt"]


def test_a_later_format_or_a_damaged_file_is_refused(load, mirror):
    load(TEN)
    with closing(sqlite3.connect(mirror / "mirror.sqlite")) as db:
        db.execute("PRAGMA user_version = 2")
    for words in ("has format 2", "backup"):
        with pytest.raises(InputError, match=words):
            published(mirror)
        with pytest.raises((InputError, OutputError), match=words):
            load(TEN)
        (mirror / "mirror.sqlite").write_bytes(b"damaged" * 1000)


def test_a_mirror_whose_first_harvest_failed_is_no_empty_file(load, mirror):
    with pytest.raises(InputError):
        load([])
    with pytest.raises(InputError, match="no records yet"):
        published(mirror)


def test_forgetting_erases_every_version_for_good(load, mirror):
    others = [topic(number, f"Sujet {number} " + "x" * 500) for number in range(1, 300)]
    for version in range(1, 4):
        load([*others[:150], topic("p-77", "Duplessis-Mornay " * 600 * version), *others[150:]])
    (mirror / CACHE).mkdir()
    (mirror / CACHE / "authorities").write_text("Duplessis")
    assert len(holding(mirror, b"Duplessis")) == 2
    assert harvest(mirror=mirror, forget="p-77").forgotten == 1
    assert holding(mirror, b"Duplessis") == holding(mirror, b"p-77") == []
    assert harvest(mirror=mirror, complete=True).forgotten == 1
    assert holding(mirror, b"Duplessis") == [] and published(mirror).keys() == labels(range(1, 300)).keys()


def test_forgetting_a_mistyped_number_erases_nothing(load, mirror):
    load(TEN)
    with pytest.raises(InputError, match="'111'"):
        harvest(mirror=mirror, forget=["1", "111"])
    assert published(mirror) == labels(range(1, 11))


def test_forgetting_says_so_if_a_reader_keeps_the_bytes_there(load, mirror, monkeypatch):
    monkeypatch.setattr(folder, "PATIENCE", 0)
    load([*TEN, topic(11, "Duplessis")])
    with open_mirror(mirror), pytest.raises(OutputError, match="still in its files"):
        harvest(mirror=mirror, forget="11")
    harvest(mirror=mirror, forget="11")
    assert holding(mirror, b"Duplessis") == []
