import io
import subprocess
import sys

import pytest
import rdflib

import unimarc2rdf

RECORDS = "001 1\n100 ##$a20010125afrey50######ba0\n200 #1$aSand$bGeorge\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "in.txt").write_text(RECORDS)
    return tmp_path / "in.txt"


def test_read_yields_records(path):
    assert [record["200"]["b"] for record in unimarc2rdf.read(path)] == ["George"]


def test_convert_writes_a_dump_returns_the_summary_and_prints_nothing(path, capsys):
    summary = unimarc2rdf.convert(path, path.with_name("out.nt"), base_uri="http://x.example/")
    assert (summary.read, summary.converted, summary.rejected) == (1, 1, 0)
    assert summary.triples == len(rdflib.Graph().parse(path.with_name("out.nt")))
    assert capsys.readouterr() == ("", "")


def test_to_graph(path):
    graph = unimarc2rdf.to_graph([str(path)], base_uri="http://x.example/")
    label = graph.value(rdflib.URIRef("http://x.example/1"), rdflib.SKOS.prefLabel)
    assert label == rdflib.Literal("Sand, George", lang="fr")


def test_to_graph_never_loses_a_record_in_silence(path):
    path.write_text(RECORDS + "\n001 2\n300 0#$aSans vedette\n")
    with pytest.warns(UserWarning, match="record 2"):
        graph = unimarc2rdf.to_graph(path)
    assert len(list(graph.subjects(rdflib.RDF.type, rdflib.SKOS.Concept))) == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"profile": "ful"}, "'full'"),
        ({"base_url": "http://x.example/"}, "base.uri"),
        ({"base_uri": "x.example"}, "absolute"),
        ({"base_uri": "http://x.example/a b/"}, "blank"),
        ({"language": "french"}, "language code"),
        ({"to": "ttl"}, "'turtle'"),
        ({"graph": "http://x.example/g"}, "no named graphs"),
        ({"to": "trig", "graph": "a> <b"}, "absolute"),
        ({"jobs": 0}, "1 or more"),
    ],
)
def test_a_wrong_argument_is_a_config_error(path, options, words):
    with pytest.raises(unimarc2rdf.ConfigError, match=words):
        unimarc2rdf.convert(path, io.BytesIO(), **options)


def test_every_public_name_exists():
    assert all(getattr(unimarc2rdf, name) for name in unimarc2rdf.__all__)


def test_help_loads_none_of_the_library():
    code = "import sys; from unimarc2rdf.cli import main; main(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split())
    assert "unimarc2rdf.cli.convert" in loaded
    assert not loaded & {"rdflib", "lxml", "langcodes", "msgspec", "pyoxigraph", "sqlite3", "unimarc2rdf.run.pipeline"}
