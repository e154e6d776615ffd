import pytest
from support.graphs import convert

from unimarc2rdf import ConfigError
from unimarc2rdf.dialects import check_uses
from unimarc2rdf.mapping import load_mapping
from unimarc2rdf.mapping.consistency import check

RECORD = "001 1\n200 #1$aSand$bGeorge\n300 0#$aNote\n400 #1$5q$aDupin\n830 ##$aInterne\n950 ##$aA$bB\n951 ##$aSECRET\n"


@pytest.fixture
def mapped(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "local.toml").write_text(text, encoding=encoding)
        return convert(RECORD, mapping=tmp_path / "local.toml")

    return run


def test_the_defaults_pass_their_own_checks():
    mapping = load_mapping()
    assert check(mapping) is check_uses(mapping, {}) is None


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ('unimarc.fields.950 = { use = "note", property = "skos:note", join = " / " }', ':1 skos:note "A / B"@fr'),
        (
            'prefixes.town = "http://town.example/"\n[unimarc.fields.950]\nuse = "note"\nproperty = "town:shelf"\n'
            'about = "entity"\nsubfields = "b"\nvalue = "address"\nprefix = "http://town.example/shelf/"',
            "<1#entity> <http://town.example/shelf> <http://town.example/shelf/B>",
        ),
        ('unimarc.fields.950 = { use = "variant", heading = "person" }', ':1 skos:altLabel "A, B"@fr'),
        ("unimarc.fields.830.private = false", ':1 skos:editorialNote "Interne"@fr'),
        ('unimarc.fields.300.use = "none"', "FILTER NOT EXISTS { :1 skos:note ?o }"),
        ("unimarc.fields.300 = false", "FILTER NOT EXISTS { :1 skos:note ?o }"),
        ('unimarc.headings.person.parts.b = " "', ':1 skos:prefLabel "Sand George"@fr'),
        ('unimarc.relationships.name.q = "real-name"', ':1 u2r:realName "Dupin"@fr'),
        ('kinds.person.class = "foaf:Person"', ":1 a foaf:Person"),
    ],
)
def test_any_part_can_be_overridden_and_the_rest_stays(mapped, text, pattern):
    graph = mapped(text)
    assert graph.has(pattern)
    assert b"SECRET" not in graph.ntriples


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_mapping_saved_by_notepad(mapped, encoding):
    assert mapped("# Réglages\r\nunimarc.fields.830.private = false\r\n", encoding).has(":1 skos:editorialNote ?o")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('unimarc.fields.950 = { use = "note", proprety = "skos:note" }', "'unimarc.fields.950.proprety'.*'property'"),
        ("[unimark]", "'unimark'.*'unimarc'"),
        ('unimarc.fields.950.use = "notes"', "950.use cannot be 'notes'.*'note'"),
        ('unimarc.fields.950.use = "note"', "950 needs the key 'property'"),
        ('unimarc.fields.950.property = "skos:note"', "950 needs the key 'use'"),
        ('unimarc.fields.300.property = "skoss:note"', "'skoss'.*'skos'"),
        ('unimarc.fields.300.property = "http://a.example/b"', "prefixed name"),
        ('unimarc.fields.300.property = "rdf:type"', "rdf:type"),
        ('unimarc.fields.300.property = "skos:nte"', "'skos:note'"),
        ('unimarc.fields.300.property = "skos:prefLabel"', "its own `use`"),
        ('unimarc.fields.830.private = "no"', "830.private must be true or false"),
        ('unimarc.relationships.name.q = "realname"', "'real-name'"),
        ("unimarc.codes.script = false", "unimarc.codes.script"),
        ('unimarc.codes.counterpart.3 = "broadMatch"', "prefixed name"),
        ('languages.scripts = "Latn Klingon"', "Klingon"),
        ('languages.tags.fre = "fr FR"', "fr FR"),
        ('unimarc.subdivision-mark = "\\u0000"', "control"),
        ("[agencies.x]\nnumber = '('\nheading = 'http://a.example/{number}'", "not a regular expression"),
        ("[agencies.x]\nnumber = 'a'\nheading = 'http://a.example/{id}'", "{number}"),
        ("[unimarc", "not valid TOML.*line 1|not valid TOML.*end of document"),
    ],
)
def test_a_slip_is_an_error_that_names_the_file_the_key_and_the_nearest(mapped, text, words):
    with pytest.raises(ConfigError, match=rf"local\.toml.*(?:{words})"):
        mapped(text)
