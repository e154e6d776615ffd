"""Everything in examples/ runs, and gives what its records say."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.graphs import command, convert_files

import unimarc2rdf

EXAMPLES = Path(__file__).parents[2] / "examples"
README = (EXAMPLES / "README.md").read_text(encoding="utf-8")
TEXT, ISO_2709, CONFIG = (EXAMPLES / name for name in ("authorities.txt", "authorities.mrc", "config.toml"))

ANSWERS = {
    "authors": [("Tolstoj, Lev Nikolaevič (1828-1910). Vojna i mir", "1828-09-09", "Iasnaïa Poliana")],
    "hierarchy": [("Cats",), ("Felidae",)],
    "pseudonyms": [
        ("Ajar, Émile (1914-1980)", "Gary, Romain (1914-1980)"),
        ("Natsume, Sōseki (1867-1916)", "Natsume, Kinnosuke"),
        ("Sand, George (1804-1876)", "Dupin, Aurore"),
    ],
    "replaced": [("Chats domestiques", "Chats")],
    "scripts": [
        ("Maḥfūẓ, Naǧīb (1911-2006)", "محفوظ, نجيب (1911-2006)", "ar"),
        ("Natsume, Sōseki (1867-1916)", "夏目, 漱石 (1867-1916)", "ja"),
        ("Natsume, Sōseki (1867-1916)", "ナツメ, ソウセキ (1867-1916)", "ja-Hrkt"),
        ("Tolstoj, Lev Nikolaevič (1828-1910)", "Толстой, Лев Николаевич (1828-1910)", "ru"),
    ],
}


@pytest.fixture(scope="module")
def graph():
    return convert_files(TEXT)


def test_both_forms_hold_the_same_records():
    def records(path):  # without the two lengths in the leader
        return [(record.leader[5:12], record.leader[17:], list(record)) for record in unimarc2rdf.read(path)]

    assert records(ISO_2709) == records(TEXT)
    assert len(records(TEXT)) == TEXT.read_text(encoding="utf-8").count("\n001 ")


def test_the_example_converts_without_a_finding(graph):
    assert (graph.summary.converted, graph.summary.deleted, graph.summary.rejected) == (12, 1, 0)
    assert graph.findings == []
    assert not graph.summary.uncovered


@pytest.mark.parametrize(
    "pattern",
    [
        ':sand skos:prefLabel "Sand, George (1804-1876)"@fr ; u2r:realName "Dupin, Aurore"@fr',
        ':tolstoi skos:prefLabel "Tolstoj, Lev Nikolaevič (1828-1910)"@ru-Latn',
        ':soseki skos:prefLabel "Natsume, Sōseki (1867-1916)"@ja-Latn',
        ":gary u2r:pseudonymHeading :ajar ; skos:related :ajar",
        ':onf skos:prefLabel "Office national du film du Canada"@fr, "National Film Board of Canada"@en',
        ':onf u2r:acronym "ONF"@fr, "NFB"@en ; foaf:focus/rdaa:P50037 "1939"^^xsd:gYear',
        ":mammiferes skos:topConceptOf : . :chats skos:broader/skos:broader :mammiferes",
        ':chats skos:hiddenLabel "Chats domestiques"@fr',
    ],
)
def test_the_example_shows(graph, pattern):
    assert graph.has(pattern)


def test_the_config_names_the_base_and_describes_the_scheme():
    assert convert_files(ISO_2709, config=CONFIG, base_uri=None).has("""
        <https://library.example/authority/sand> skos:inScheme ?scheme .
        ?scheme skos:prefLabel "Example authority file"@en, "Fichier d’autorité d’exemple"@fr ;
            dct:publisher "Example Library" ;
            dct:license <https://creativecommons.org/publicdomain/zero/1.0/> ;
            dct:modified "2024-04-02T14:15:00"^^xsd:dateTime
    """)


def test_the_local_mapping_publishes_the_local_field_and_nothing_else(graph):
    mapped = convert_files(TEXT, mapping=EXAMPLES / "local-mapping.toml")
    assert mapped.has(':tolstoi skos:note "Collection : Fonds russe"@fr')
    assert mapped.summary.triples == graph.summary.triples + 1
    assert b"Fonds russe" not in graph.ntriples
    assert b"calendrier" not in mapped.ntriples


@pytest.mark.parametrize("name", sorted({*ANSWERS, *(path.stem for path in EXAMPLES.glob("queries/*"))}))
def test_each_query_has_its_answer_in_two_engines(graph, name):
    query = (EXAMPLES / "queries" / f"{name}.rq").read_text(encoding="utf-8")
    assert [tuple(map(str, row)) for row in unimarc2rdf.to_graph(ISO_2709).query(query)] == ANSWERS[name]
    folded = [tuple(value.value.lower() for value in row) for row in graph.store.query(query)]  # as it does tags
    assert folded == [tuple(map(str.lower, row)) for row in ANSWERS[name]]


def test_the_readme_names_every_file_and_record():
    names = [path.name for path in EXAMPLES.iterdir() if path.name != "README.md"]
    names += [record["001"].content for record in unimarc2rdf.read(TEXT)]
    assert [name for name in names if not re.search(f"`{name}/?`", README)] == []


def test_the_commands_of_the_readme_run(tmp_path):
    copy = shutil.copytree(EXAMPLES, tmp_path / "examples")
    (copy / ISO_2709.name).unlink()
    converting, rewriting = (
        command(*shlex.split(line)[1:], cwd=tmp_path) for line in re.findall(r"^unimarc2rdf .*", README, re.M)
    )
    assert (converting.returncode, rewriting.returncode) == (0, 0)
    assert b":sand a skos:Concept" in converting.stdout
    assert (copy / ISO_2709.name).read_bytes() == ISO_2709.read_bytes()


def test_the_python_of_the_readme_runs():
    (code,) = re.findall(r"```python\n(.*?)```", README, re.S)
    done = subprocess.run([sys.executable, "-c", code], cwd=EXAMPLES.parent, capture_output=True, text=True)
    assert done.stdout.split() == ["Cats", "Felidae"], done.stderr
