"""The index in the folder of a store: kept up by the units that changed, and mended by the site."""

import random
import shutil
import sqlite3
import subprocess
import sys
from collections import defaultdict
from contextlib import closing

import pyoxigraph
import pytest
from support.site import BASE, serving, until

import unimarc2rdf
from unimarc2rdf.web.search import building, lookup
from unimarc2rdf.web.search.keeping import index_path, update_index
from unimarc2rdf.web.search.lookup import Index


def push(folder, records, **options):
    (folder / "records.txt").write_text(records, encoding="utf-8")
    unimarc2rdf.push(folder / "records.txt", store=folder / "store", base_uri=BASE, language="fre", jobs=1, **options)
    return unimarc2rdf.open_snapshot(folder / "store")


def units(snapshot):
    said = defaultdict(set)
    for quad in snapshot.store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(BASE)):
        said[quad.subject.value.partition("#")[0]].add(quad.triple)
    return said


def contents(path):
    """Every row of an index, with addresses in the place of ids."""
    with closing(sqlite3.connect(path)) as database, closing(Index(path, BASE)) as index:
        database.execute("CREATE VIRTUAL TABLE temp.placed USING fts5vocab(main, words, instance)")
        address = "(SELECT address FROM entries WHERE id = entry)"
        queries = [
            f"SELECT {address}, rank, kind, text, tag, key, name, letter, filing FROM forms",
            f"SELECT {address}, text, term, offset FROM placed LEFT JOIN forms ON id = doc",
            f"SELECT {address}, key, agency, term FROM numbers",
            *(f"SELECT * FROM {table}" for table in ("vocabulary", "crowded", "lists")),
        ]
        entries = {row[1:] for row in database.execute("SELECT * FROM entries")}
        about = index.about
        return [entries, about.counts, about.letters, about.tops, *(set(database.execute(one)) for one in queries)]


def record(number, chance):
    name, other = "".join(chance.choices("abcé", k=5)), chance.randrange(112, 170)
    if number < 112:
        return f"001 {number}\n250 ##$a{name}\n" + "550 ##$30$5g$aTout\n" * (number > 0 and chance.random() < 0.93)
    return (
        chance.choice(
            [
                f"001 {number}\n005 20{other % 20:02}0101000000.0\n017 7#$a{other}$2viaf\n200 #1$a{name}$f18{other % 99:02}-1900\n400 #1$a{other}",
                f"001 {number}\n231 ##$a{name}\n501 #1$3{other}$4070$aAuteur",
                f"001 {number}\n250 ##$a{name}\n550 ##$3{other}$5g$aAilleurs\n750 ##$8engeng$a{name}s",
                f"LDR 00000dx##j2200000###45##\n001 {number}\n250 ##$a{name}",
            ]
        )
        + "\n"
    )


def test_an_index_that_is_kept_up_equals_one_built_whole(tmp_path, monkeypatch):
    chance = random.Random(17)
    records = {number: record(number, chance) for number in range(160)}
    since, before = "", {}
    for night in range(6):
        with push(tmp_path, "\n".join(records.values()), prune=True) as snapshot, monkeypatch.context() as patch:
            now, whole = units(snapshot), tmp_path / str(night)
            whole.mkdir()
            update_index(whole, snapshot.path, BASE)
            if since:
                patch.delattr(building.Builder, "build")
            changed = [one for one in {*now, *before} if now.get(one) != before.get(one)]
            update_index(snapshot.folder, snapshot.path, BASE, since=since, changed=changed)
            kept = index_path(snapshot.folder, snapshot.name, BASE)
            assert contents(kept) == contents(index_path(whole, snapshot.name, BASE))
            assert list(kept.parent.glob("*.sqlite")) == [kept]
            since, before = snapshot.name, now
        records |= {number: record(number, chance) for number in chance.sample(range(170), 12)}
        for number in chance.sample(sorted(records)[1:], 4):
            del records[number]


def spoil(path):
    """Near the end, where opening the file does not look."""
    with open(path, "r+b") as file:
        file.seek(-3000, 2)
        file.write(b"\xff" * 2900)


def of_another_format(path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")


HARMS = [lambda path: path.unlink(), lambda path: path.write_bytes(b"no database"), spoil, of_another_format]


@pytest.mark.parametrize("harm", HARMS)
def test_a_harmed_index_is_not_built_upon(tmp_path, harm):
    with push(tmp_path, "001 1\n250 ##$aChats\n") as old:
        update_index(old.folder, old.path, BASE)
        harm(index_path(old.folder, old.name, BASE))
    with push(tmp_path, "001 2\n250 ##$aChiens\n") as new:
        update_index(new.folder, new.path, BASE, since=old.name, changed=[BASE + "2"])
        with closing(Index(index_path(new.folder, new.name, BASE), BASE)) as index:
            assert [index.named(number).text for number in "12"] == ["Chats", "Chiens"]


def test_a_push_to_another_graph_leaves_the_index_of_this_one(tmp_path):
    with push(tmp_path, "001 1\n250 ##$aChats\n") as old:
        update_index(old.folder, old.path, BASE)
    with push(tmp_path, "001 2\n250 ##$aChiens\n", graph="urn:example:draft") as new:
        update_index(new.folder, new.path, "urn:example:draft", since=old.name, changed=[BASE + "2"])
        with closing(Index(index_path(new.folder, new.name, BASE), BASE)) as index:
            assert (index.named("1").text, index.named("2")) == ("Chats", None)


def test_each_record_is_in_one_part_of_the_sitemap(tmp_path, monkeypatch):
    for module in (building, lookup):
        monkeypatch.setattr(module, "SITEMAP_PART", 10)
    with push(tmp_path, "\n".join(f"001 {n}\n250 ##$aSujet {n}\n550 ##$aAbsent {n}\n" for n in range(25))) as snapshot:
        update_index(tmp_path, snapshot.path, BASE)
    with closing(Index(index_path(tmp_path, snapshot.name, BASE), BASE)) as index:
        parts = [[one.name for some in index.sitemap_part(n) for one in some] for n in index.about.sitemap_parts]
    assert [len(part) for part in parts] == [9, 10, 6]  # the first also has the home page
    assert {name for part in parts for name in part} == set(map(str, range(25)))


def finds(server):
    return server.get("/search?q=chats").texts("//*[@class='listing']//a") == ["Chats"]


def test_the_site_makes_a_missing_index_once_and_mends_a_damaged_one(tmp_path):
    with push(tmp_path, "001 1\n250 ##$aChats\n") as snapshot:
        path = index_path(snapshot.folder, snapshot.name, BASE)
    shutil.rmtree(path.parent, ignore_errors=True)
    with serving("--store", snapshot.folder) as server:
        assert "Indexing" in server.log and finds(server)
    with serving("--store", snapshot.folder) as server:
        assert "Indexing" not in server.log and finds(server)
        spoil(path)
        until(lambda: "has been mended" in server.log)
        assert finds(server)
    spoil(path)
    with serving("--store", snapshot.folder) as server:
        assert "Indexing" in server.log and finds(server)


def test_a_site_that_cannot_write_in_the_folder_keeps_its_index_elsewhere(tmp_path):
    with push(tmp_path, "001 1\n250 ##$aChats\n") as snapshot:
        shutil.rmtree(snapshot.folder / "search", ignore_errors=True)
        (snapshot.folder / "search").touch()  # permissions would not stop root
    with serving("--store", snapshot.folder) as server:
        assert "Cannot write the search index" in server.log and finds(server)


def test_the_index_needs_no_extra():
    blocked = "sys.modules.update(dict.fromkeys(['babel', 'rapidfuzz', 'starlette', 'uvicorn']))"
    subprocess.run([sys.executable, "-c", f"import sys; {blocked}; import unimarc2rdf.web.search.keeping"], check=True)
