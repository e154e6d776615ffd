"""What a release offered is still offered. Each `offered.json` was listed from the release that its folder names."""

import inspect
import json
from pathlib import Path

import pytest
from support.site import serving

import unimarc2rdf
from unimarc2rdf.checks.codes import KINDS
from unimarc2rdf.cli import main
from unimarc2rdf.dialects.marc21 import Marc21
from unimarc2rdf.dialects.unimarc import Unimarc
from unimarc2rdf.mapping import load_mapping, schema
from unimarc2rdf.settings.options import Arguments, _Config

HERE = Path(__file__).parent


@pytest.fixture(params=sorted(HERE.glob("*/offered.json")), ids=lambda path: path.parent.name)
def offered(request):
    return json.loads(request.param.read_text("utf-8"))


def gone(words, present):
    return set(words.split()) - set(present)


def test_functions_take_their_arguments(offered):
    for name, words in offered["functions"].items():
        signature = inspect.signature(getattr(unimarc2rdf, name))
        in_order = [word for word in words.split() if not word.endswith("=")]
        assert list(signature.parameters)[: len(in_order)] == in_order
        assert gone(words.replace("=", ""), signature.parameters) == set()
        signature.bind(*in_order)  # nothing new is required
    assert gone(offered["options"], Arguments.__annotations__) == set()


def test_classes_keep_their_members(offered):
    for name, words in offered["classes"].items():
        shape = getattr(unimarc2rdf, name)
        assert gone(words, [*dir(shape), *getattr(shape, "__dataclass_fields__", ())]) == set()


def test_open_snapshot_is_also_where_the_first_manual_had_it():
    from unimarc2rdf.stores.embedded import open_snapshot

    assert unimarc2rdf.open_snapshot is open_snapshot


def test_commands_keep_their_flags(offered):
    for name, words in offered["flags"].items():
        options = main.get_command(None, name).params
        assert gone(words, [flag for one in options for flag in one.opts + one.secondary_opts]) == set()


def test_config_and_mapping_keys(offered):
    assert gone(offered["config"], _Config.__struct_encode_fields__) == set()
    for name, words in offered["mapping"].items():
        assert gone(words, getattr(schema, name).__struct_encode_fields__) == set()


def test_what_a_mapping_can_name(offered):
    for key, words in offered["rows"].items():
        table = load_mapping()
        for part in key.split("."):
            table = getattr(table, part)
        assert gone(words, table) == set()
    for name, dialect in {"unimarc": Unimarc, "marc21": Marc21}.items():
        assert gone(offered["uses"][name], dialect.uses.table) == set()


def test_finding_codes_and_keys_of_json_ld(offered):
    assert gone(offered["findings"], KINDS) == set()
    assert offered["json-ld"].items() <= load_mapping().keys.items()


# Each path, the media type of its answer, and words in it.
ROUTES = [
    ("/", "text/html", "Jardins"),
    ("/authority/?format=turtle", "text/turtle", "ConceptScheme"),
    ("/authority/1", "text/html", "Marlowby"),
    ("/authority/1?format=turtle", "text/turtle", "Marlowby"),
    ("/authority/1?format=jsonld", "application/ld+json", "Marlowby"),
    ("/authority/1?format=ntriples", "application/n-triples", "Marlowby"),
    ("/authority/1?format=rdfxml", "application/rdf+xml", "Marlowby"),
    ("/browse?letter=M", "text/html", "Marlowby"),
    ("/entry?id=1", "text/html", "Marlowby"),
    ("/search?q=marl", "text/html", "Marlowby"),
    ("/search?q=marl&format=json", "application/json", "Marlowby"),
    ("/sparql?query=ASK%7B%3Fs%20%3Fp%20%3Fo%7D", "application/sparql-results+json", "true"),
    ("/reconcile", "application/json", "identifierSpace"),
    ("/reconcile?queries=%7B%22a%22:%7B%22query%22:%22Jardins%22%7D%7D", "application/json", "Jardins"),
    ("/reconcile/preview?id=1", "text/html", "Marlowby"),
    ("/reconcile/suggest?prefix=marl", "application/json", "Marlowby"),
    ("/ontology?format=turtle", "text/turtle", "realName"),
    ("/style.css", "text/css", "body"),
    ("/fragment.js", "text/javascript", "location"),
]


def test_routes():
    with serving(records=(HERE / "db2d56f" / "records.txt").read_text("utf-8")) as site:
        replies = [(path, site.get(path), words) for path, _, words in ROUTES]
    found = [(path, reply.status, reply.type, words in reply.text) for path, reply, words in replies]
    assert found == [(path, 200, type, True) for path, type, _ in ROUTES]
