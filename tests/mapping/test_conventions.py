"""Which conventions a record follows, and what goes over what."""

import pytest
from support.graphs import command, convert

from unimarc2rdf import ConfigError
from unimarc2rdf.dialects import check_uses
from unimarc2rdf.mapping import load_rulebook
from unimarc2rdf.mapping.conventions import built_in
from unimarc2rdf.settings.resources import MAPPINGS

VERNE = "001 1\n100 ##$a20010701arusy50######ca0\n200 #1$aВерн$bЖ.$gЖюль\n"
BNF_IN_KOHA = "001 2\n152 ##$bNP\n200 #1$aRoux\n301 ##$aLille\n303 ##$a2 rue Haute\n801 #0$aFR$bFR-751131015\n"
PLAIN = "001 3\n100 ##$a20010701aengy50######ba0\n200 #1$aRoe\n301 ##$aLeeds\n303 ##$a2 High Street\n"
TOWN = """
[convention]
about = "Our town"
follows = ["koha"]
evidence.unimarc."801$b" = 'TOWN\\d+'

[unimarc.fields]
950 = { use = "note", property = "skos:scopeNote", private = false }
"""


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize("convention", built_in(), ids=lambda one: one.name)
def test_each_file_passes_the_checks_of_a_user_s_own(convention):
    book = load_rulebook(conventions=[str(MAPPINGS / "conventions" / f"{convention.name}.toml")], also_check=check_uses)
    assert convention.head.about and convention.name in book.told


def test_all_conventions_go_together():
    book = load_rulebook()
    assert book.mapping(book.in_order(book.conventions)).unimarc.record_subfield == "9"


def test_each_record_follows_its_own_and_the_summary_counts_them():
    graph = convert("\n".join([VERNE, BNF_IN_KOHA, PLAIN]))
    assert graph.summary.conventions == {"rusmarc": 1, "koha": 1, "bnf": 1, "france": 1}
    assert graph.values("?e rdaa:P50119 ?x") == {"Lille"}
    assert graph.summary.uncovered == {"301": 1, "303": 1}


@pytest.mark.parametrize("record", [VERNE, BNF_IN_KOHA, PLAIN])
def test_a_record_comes_out_the_same_alone(record):
    alone, among = (
        set(convert(text).ntriples.splitlines()) for text in (record, "\n".join([VERNE, BNF_IN_KOHA, PLAIN]))
    )
    assert {line for line in alone if not line.startswith(b"<http://x.example/> ")} <= among


@pytest.mark.parametrize(
    ("names", "label", "followed"),
    [
        ("none", "Верн, Ж. (Жюль)", set()),
        (["KOHA"], "Верн, Ж. (Жюль)", {"koha"}),
        (["auto", "koha"], "Верн, Жюль", {"koha", "rusmarc"}),
        ("belmarc", "Верн, Жюль", {"belmarc", "rusmarc"}),
    ],
)
def test_a_name_goes_before_the_evidence(names, label, followed):
    graph = convert(VERNE, convention=names)
    assert (graph.values(":1 skos:prefLabel ?x"), set(graph.summary.conventions)) == ({label}, followed)


def test_the_flag_and_the_config_key(saved):
    records = saved("a.txt", "001 1\n200 #1$aRoe\n950 ##$aLocal\n801 #0$bTOWN7")
    saved("town.toml", TOWN)
    done = command(
        "convert", records, "--language", "eng", "--config", saved("config.toml", 'convention = "town.toml"')
    )
    assert b'skos:scopeNote "Local"@en' in done.stdout and "koha (1), town (1)" in done.stderr
    assert "Conventions" not in command("convert", records, "--language", "fre", "--convention", "none").stderr


def test_a_user_s_convention_is_told_by_its_evidence_and_without_any_holds_for_all(saved):
    records = "001 1\n200 #1$aA\n950 ##$aOurs\n801 #0$bTOWN7\n\n001 2\n200 #1$aB\n950 ##$aTheirs"
    assert convert(records, convention=saved("town.toml", TOWN)).values("?c skos:scopeNote ?x") == {"Ours"}
    graph = convert(records, convention=saved("all.toml", TOWN[TOWN.index("[unimarc") :]))
    assert graph.values("?c skos:scopeNote ?x") == {"Ours", "Theirs"}
    assert graph.summary.conventions == {"all": 2, "france": 2}


@pytest.mark.parametrize(
    ("mapping", "pattern", "values"),
    [
        ("unimarc.fields.303.private = false", "?c skos:editorialNote ?x", {"2 rue Haute", "2 High Street"}),
        ("unimarc.fields.301 = false", "?e rdaa:P50119 ?x", set()),
        ("unimarc.headings.person.shown-as = false", ":1 skos:prefLabel ?x", {"Верн, Ж. (Жюль)"}),
        ('unimarc.relationships.phrases."a pour suite" = false', "?e rdaa:P50119 ?x", {"Lille"}),
        ("marc21.codes.agency-language.dlc = false", "?e rdaa:P50119 ?x", {"Lille"}),
    ],
)
def test_a_mapping_goes_over_every_convention_and_may_name_their_rows(saved, mapping, pattern, values):
    graph = convert("\n".join([VERNE, BNF_IN_KOHA, PLAIN]), mapping=saved("local.toml", mapping))
    assert graph.values(pattern) == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('convention.follows = ["kohha"]', "'koha'"),
        ("convention.evidence.unimarc.801b = 'X'", "801\\$b"),
        ("convention.evidence.unimarc.003 = '(X'", "not a regular expression"),
        ("convention.evidence.unimarc.003 = '(X)'", r"\(\?: \)"),
        ("convention.evidence.unimark.003 = 'X'", "'unimarc'"),
        ('unimarc.fields.950.use = "nota"', "'note'"),
    ],
)
def test_a_slip_in_a_convention_is_named(saved, text, words):
    with pytest.raises(ConfigError, match=words):
        convert(VERNE, convention=saved("town.toml", text))


@pytest.mark.parametrize(("names", "words"), [("rusmark", "'rusmarc'"), (["none", "koha"], "bare standard")])
def test_a_wrong_name_is_refused(names, words):
    with pytest.raises(ConfigError, match=words):
        convert(VERNE, convention=names)


@pytest.mark.parametrize(
    "text",
    [
        'unimarc.fields.200.prefix = "M. "',
        'unimarc.fields.500.parallels.b = "eng"',
        'marc21.fields.670.property = "skos:note"',
        'marc21.phrase-introduces = "tracing"',
    ],
)
def test_a_key_that_would_be_ignored_is_refused(saved, text):
    with pytest.raises(ConfigError, match="means nothing"):
        convert(VERNE, mapping=saved("local.toml", text))


def test_the_limits_are_keys(saved):
    record = "001 1\n103 ##$a 19100203\n200 #1$aRoux"
    assert convert(record).values("?e rdaa:P50121 ?x") == {"1910-02-03"}
    cautious = saved("local.toml", "limits.private-births-from = 1900")
    assert convert(record, mapping=cautious).values("?e rdaa:P50121 ?x") == {"1910"}
