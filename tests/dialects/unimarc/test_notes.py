import pytest
from support.graphs import convert

from unimarc2rdf import InputError


def about(fields, **options):
    return convert(f"001 1\n250 ##$aChats\n{fields}\n", **options)


def test_each_citation_is_a_source_of_its_own():
    graph = about("810 ##$aLarousse$aRobert, 1995:$bp. 3$aLittré$bChat")
    assert graph.literals(":1 dct:source ?x") == {"Larousse", "Robert, 1995: p. 3", "Littré: Chat"}


def test_a_summary_is_in_the_language_that_it_states():
    assert about("378 ##$aAbout cats$zeng").literals(":1 skos:note ?x") == {"About cats@en"}


def test_classification():
    graph = about("676 ##$a636.8$b636.89$cChats$v23")
    assert graph.has(':1 a madsrdf:Authority ; madsrdf:classification "636.8-636.89"')


def test_a_web_address_is_a_source_if_it_was_consulted_and_never_holds_a_login():
    graph = about("856 ##$uhttp://a.example/é|%zz$e2020-12-31\n856 4#$uhttps://anne:SECRET@b.example/x#y")
    assert graph.values(":1 dct:source ?x") == {"http://a.example/é%7C%25zz"}
    assert graph.values(":1 rdfs:seeAlso ?x") == {"https://b.example/x#y"}


@pytest.mark.parametrize("address", ["www.example.org", "ftp://u:SECRET@a.example/", "http://a.example/ (vu en 2020)"])
def test_what_is_no_web_address_is_a_finding(address):
    graph = about(f"856 ##$u{address}")
    assert (graph.values(":1 rdfs:seeAlso ?x"), graph.codes) == (set(), ["address-invalid"])
    assert "SECRET" not in str(graph.findings)


@pytest.mark.parametrize("tag", ["815", "820", "825", "830", "950"])
def test_notes_for_cataloguers_are_private(tag):
    assert b"SECRET" not in about(f"{tag} ##$aSECRET", profile="full").ntriples
    assert about(f"{tag} ##$aSECRET", include_private=True).has(':1 skos:editorialNote "SECRET"@fr')


def test_gender_is_published_only_when_asked_for():
    records = "001 1\n120 ##$aaa\n200 #1$aSand\n"
    assert convert(records, profile="full").values("?e rdaa:P50116 ?x") == set()
    assert convert(records, include_private=True).values("?e rdaa:P50116 ?x") == {"female"}


def test_a_change_note_names_the_headings_and_the_date():
    graph = convert("LDR 00000dx##j2200000###45##\n001 1\n835 ##$aScindée en$bA$bB$d20001017\n")
    assert graph.literals(":1 skos:changeNote ?x") == {"Scindée en A; B (2000-10-17)@fr"}


def test_fields_that_no_rule_covers_are_counted():
    assert about("399 ##$aA\n399 ##$aB\n106 ##$a0").summary.uncovered == {"399": 2}


@pytest.mark.parametrize(
    "book",
    [
        "LDR 00000nam##2200000###450#\n001 2\n200 1#$aGerminal",
        "001 2\n200 1#$aGerminal$fÉmile Zola",
        "001 2\n200 1#$aGerminal\n210 ##$aParis$cCharpentier$d1885",
    ],
)
def test_a_bibliographic_record_is_rejected(book):
    graph = convert(f"001 1\n200 1#$aZola$bÉmile$f1840-1902\n\n{book}\n")
    assert graph.literals("?s a skos:Concept ; skos:prefLabel ?x") == {"Zola, Émile (1840-1902)@fr"}
    assert [(found["code"], found["record"], found["id"]) for found in graph.findings] == [
        ("record-not-authority", 2, "2")
    ]
    with pytest.raises(InputError, match="bibliographic"):
        convert(book)


def test_a_leader_with_collapsed_blanks_still_says_deleted():
    fields = '<controlfield tag="001">1</controlfield><datafield tag="250"><subfield code="a">A</subfield></datafield>'
    assert convert(f"<record><leader> dx j22 3 45 </leader>{fields}</record>").has(":1 owl:deprecated true")
    assert convert("LDR 00000dx j2200000 45\n001 1\n250 ##$aA\n").has(":1 owl:deprecated true")


def test_a_whole_address_in_the_subfield_for_the_host():
    graph = about("856 4#$ahttp://a.example/b\n856 1#$aa.example")
    assert graph.values(":1 rdfs:seeAlso ?x") == {"http://a.example/b"}
