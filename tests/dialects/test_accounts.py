"""Every subfield is used, gets a finding, is withheld with a reason, or is uncovered."""

import string

import pytest
from support.graphs import command, convert

from unimarc2rdf import Field, Record
from unimarc2rdf.dialects import Dialects
from unimarc2rdf.dialects.accounts import Accounts
from unimarc2rdf.mapping import load_rulebook
from unimarc2rdf.settings.options import Options

PERSONS = {
    "unimarc": Field.of("200", " 1", [("a", "Roux")]),
    "marc21": Field.of("100", "1 ", [("a", "Roux")]),
    "intermarc": Field.of("100", "  ", [("a", "Roux")]),
}


def outcome(dialects, *fields):
    record, accounts = Record.of("", [Field("001", "1"), *fields]), Accounts()
    reader, authority = dialects.read(record)
    accounts.add(reader, record, authority)
    account = accounts.total()
    return authority, {*account.uncovered, *account.withheld}


@pytest.mark.parametrize("conventions", [["none"], ["bnf", "idref", "koha", "comarc", "gnd", "czech", "mesh"]])
@pytest.mark.parametrize("name", PERSONS)
def test_no_subfield_of_any_known_field_is_passed_over(name, conventions):
    book = load_rulebook(conventions=conventions)
    dialects = Dialects(book, Options(marc=name, profile="full", language="fre"))
    rows = book.mapping(book.in_order(book.always)).dialects[name].fields
    silent = []
    for tag in [tag.replace("-", "5") for tag in rows if tag >= "010"]:
        heading = [PERSONS[name]] * (rows.get(tag) is None or rows[tag].use != "heading")
        field = Field.of(tag, "  ", [("a", "Texte")])
        without, _ = outcome(dialects, *heading, field)
        for code in string.ascii_lowercase[1:] + string.digits + "QR":
            authority, named = outcome(dialects, *heading, field._replace(content=f"{field.content}\x1f{code}Zq9"))
            if authority == without and not named & {tag, f"{tag}${code}"}:
                silent.append(f"{tag}${code}")
    assert silent == []


def test_what_no_rule_names_is_uncovered_and_what_is_published_is_in_neither_list():
    graph = convert(
        "001 1\n010 ##$a0000000121032683$d20130724$kodd\n102 ##$aFR$kodd$kodder\n200 #1$aRoux$Rodd\n399 ##$aOdd\n830 ##$aOurs\n"
        "400 #1$aLeroux\n500 #1$32$5e$aLeblond\n810 ##$aSource$bp. 3",
        convention="none",
    )
    assert graph.summary.uncovered == {"010$k": 1, "102$k": 2, "200$R": 1, "399": 1}
    assert graph.summary.withheld == {"010$d": 1, "830": 1}
    assert "--include-private" in graph.summary.reasons["830"][0]


@pytest.mark.parametrize(
    ("record", "options", "key", "words"),
    [
        ("250 ##$aChats\n103 ##$a 1900", {}, "103", "names no entity"),
        ("200 #1$aRoux\n103 ##$a 1900", {"profile": "skos"}, "103", "profile rda"),
        ("200 #1$aRoux\n103 ##$a 1900$a 1901", {}, "103$a", "only the first"),
        ("200 #1$aRoux\n103 ##$a 19800203", {}, "103", "birthday"),
        ("200 #1$aRoux\n801 #0$aFR$bX", {}, "801$b", "profile full"),
        ("200 #1$aRoux\n801 #0$aFrance$bX", {"profile": "full"}, "801$a", "not the code of a country"),
        ("200 #1$aRoux\n801 #0$aFR$bX\n801 #2$aFR$bY", {"profile": "full"}, "801$a", "repeats"),
        ("250 ##$aChats\n550 ##$32$xMoeurs", {}, "550$x", "lacks the start"),
        ("250 ##$aChats\n550 ##$0Voir aussi$32", {"convention": "bnf"}, "550$0", "no text"),
        ("250 ##$aChats\n550 ##$32$aFauves\n550 ##$32$aFauves$yAsie", {}, "550$y", "same record"),
        ("215 ##$aLille\n101 ##$afre", {}, "101", "no such attribute"),
        ("LDR 00000dx##a2200000###45##\n200 #1$aRoux\n400 #1$aLeroux", {}, "400", "deleted"),
    ],
)
def test_the_reason_fits_the_record_and_the_options(record, options, key, words):
    lines = record.splitlines()
    summary = convert(
        "\n".join([*lines[: lines[0].startswith("LDR")], "001 1", *lines[lines[0].startswith("LDR") :]]), **options
    ).summary
    assert summary.withheld[key] == 1 and words in summary.reasons[key][0]


def test_a_rejected_record_is_not_counted():
    assert not convert("001 1\n399 ##$aOdd\n\n001 2\n250 ##$aChats").summary.uncovered


def test_the_terminal_shows_the_commonest_first_and_one_line_for_the_withheld():
    records = "001 1\n106 ##$a1\n250 ##$aChats\n398 ##$aA\n399 ##$aB\n399 ##$aC"
    said = command("convert", "-", "--language", "eng", input=records.encode()).stderr
    assert "no rule covers: 399 (2), 398 (1)\nWithheld by a rule (the JSON report says why): 106 (1)\n" in said


@pytest.mark.parametrize(
    ("mapping", "record", "pattern", "values", "uncovered"),
    [
        ('unimarc.fields.200.subfields = "ab"', "200 #1$aRoux$bAnne$cpeintre", ":1 skos:prefLabel ?x", {"Roux, Anne@fr"}, {"200$c"}),
        ('unimarc.fields.450.subfields = "a"', "250 ##$aChats\n450 ##$aMatous$xMœurs", ":1 skos:altLabel ?x", {"Matous@fr"}, {"450$x"}),
        ('unimarc.fields.550.subfields = "a"', "250 ##$aChats\n550 ##$5g$aFélins$xMœurs", ":1 skos:broader/rdfs:label ?x", {"Félins@fr"}, {"550$x"}),
        ('unimarc.fields.250.parallels.e = "eng"', "250 ##$aChats$eCats", ":1 skos:prefLabel ?x", {"Chats@fr", "Cats@en"}, set()),
        ('marc21.fields.450.parallels.b = "ger"', "040 ##$bfre\n150 ##$aChats\n450 ##$aMatous$bKater", ":1 skos:altLabel ?x", {"Matous@fr", "Kater@de"}, set()),
        ('unimarc.fields.340.withheld.b = "ours"', "200 #1$aRoux\n340 ##$aPeintre$bSecret", ":1 skos:note ?x", {"Peintre@fr"}, set()),
    ],
)  # fmt: skip
def test_a_row_s_subfields_are_obeyed(tmp_path, mapping, record, pattern, values, uncovered):
    (tmp_path / "local.toml").write_text(mapping, encoding="utf-8")
    graph = convert(f"001 1\n{record}", mapping=tmp_path / "local.toml")
    assert (graph.literals(pattern), set(graph.summary.uncovered)) == (values, uncovered)


def test_the_row_that_a_refusal_suggests_works(tmp_path):
    records = "001 1\n250 ##$aChats\n\n001 2\n950 ##$aChiens"
    [finding] = convert(records).findings
    (tmp_path / "local.toml").write_text(finding["message"].partition("--mapping: ")[2], encoding="utf-8")
    assert convert(records, mapping=tmp_path / "local.toml").values(":2 skos:prefLabel ?x") == {"Chiens"}


@pytest.mark.parametrize(
    ("fields", "pattern"),
    [
        ("250 ##$aChats\n035 ##$a(Town)77", ':1 u2r:otherNumber "(Town)77"'),
        ("200 #1$aRoux\n017 7#$a77$2ror", '<1#entity> rdaa:P50094 "ROR 77"'),
        ("250 ##$aChats\n822 12$aChats (Animaux)$2RVMLaval", ':1 skos:closeMatch/rdfs:label "Chats (Animaux)"@fr'),
        ("250 ##$aChats\n822 12$aCats$2LCSH$uhttp://id.loc.gov/authorities/subjects/sh85021262", ':1 skos:closeMatch <http://id.loc.gov/authorities/subjects/sh85021262> . ?c rdfs:label "Cats"@en'),
        ("200 #1$aRoux\n510 02$0Dirige :$aAtelier$p1979-1984", ':1 u2r:referenceNote "Dirige : Atelier (1979-1984)"@fr'),
        ("230 ##$aBible$mbreton", '<1#entity> rdae:P20006 "breton"@fr'),
        ("101 ##$cbre\n232 ##$aBible", "<1#entity> rdae:P20006 <http://id.loc.gov/vocabulary/iso639-2/bre>"),
        ("250 ##$aChats\n676 ##$a636.8", ':1 madsrdf:classification "636.8" ; u2r:deweyClassNumber "636.8"'),
        ("250 ##$aChats\n686 ##$a46.74$2rubbk", ':1 madsrdf:classification "46.74" ; u2r:otherClassNumber "(rubbk) 46.74"'),
        ("040 ##$beng\n080 ##$a94$x(44)$bROU\n150 ##$aHistory", ':1 madsrdf:classification "94", "94(44)" ; u2r:udcClassNumber "94(44)"'),
        ("040 ##$beng\n100 1#$aRoe\n373 ##$aGuild$s1950$t1960", ':1 u2r:referenceNote "Guild (1950-1960)"@en'),
    ],
)  # fmt: skip
def test_what_a_user_would_want_is_published(fields, pattern):
    assert convert(f"001 1\n{fields}").has(pattern)
