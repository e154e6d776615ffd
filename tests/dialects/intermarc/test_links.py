import pytest
from support.graphs import convert

W = "$w....b....."
ONE, TWO = ":FRBNF10000001X", ":FRBNF10000002X"
HEADINGS = {"p": "100", "c": "110", "t": "141", "u": "144", "l": "170", "m": "166"}


@pytest.mark.parametrize(
    ("types", "link", "concepts", "entities"),
    [
        ("mm", "502 ##", "skos:broader", None),
        ("mm", "302 ##", "skos:narrower", None),
        ("cm", "510 ##$9166", "skos:broader", None),
        ("cc", "502 ##", "skos:broader", "rdaa:P50008"),
        ("cc", "301 1#", "u2r:earlierHeading", "rdaa:P50012"),
        ("cc", "301 2#", "u2r:laterHeading", "rdaa:P50016"),
        ("cp", "311 1#", "skos:related", "rdaa:P50030"),
        ("pc", "511 1#", "skos:related", "rdaa:P50095"),
        ("pc", "511 2#", "skos:related", "rdaa:P50318"),
        ("ll", "502 ##", "skos:broader", "rdap:P70032"),
        ("tt", "502 ##", "skos:broader", "rdaw:P10019"),
        ("tt", "301 6#", "skos:related", "rdaw:P10155"),
        ("uu", "301 6#", "skos:related", "rdaw:P10198"),
        ("tp", "321 1#$9100", "skos:related", "rdaw:P10312"),
        ("tc", "510 ##$9110", "skos:related", "rdaw:P10314"),
    ],
)
def test_what_a_link_says(written, types, link, concepts, entities):
    own, other = (f"{HEADINGS[type]} ##{W}$a{name}" for type, name in zip(types, ("Un", "Deux"), strict=True))
    graph = convert(written(types[0], f"{own}\n{link}$310000002{W}$aDeux") + written(types[1], other, 2))
    assert graph.has(f"{ONE} {concepts} {TWO}")
    between = f"{ONE} foaf:focus ?a . {TWO} foaf:focus ?b . ?a ?x ?b"
    assert len(graph.values(between)) == bool(entities)
    assert not entities or graph.has(between.replace("?x", entities))


def test_an_unconfirmed_indicator_is_owned_up_to(intermarc):
    graph = intermarc("u", f"144 0#{W}$aAir\n301 2#$310000002$aRoux$mAnne$t[L'|Orage. Op. 2]")
    assert not graph.has("?c u2r:laterHeading ?other")
    assert "unconfirmed" in graph.summary.reasons["301/indicator"][0]
    assert graph.values(f"{ONE} skos:related/rdfs:label ?x") == {"Roux, Anne. L'Orage. Op. 2"}


def test_the_phrase_and_the_years(intermarc):
    graph = intermarc("p", f"100 ##{W}$aRoux\n511 ##$rFondatrice de$310000002{W}$aAtelier$cLille$s1950-1960")
    assert graph.literals("?c u2r:referenceNote ?x") == {"Fondatrice de Atelier (Lille) (1950-1960)@fr"}


def test_an_absent_family_is_not_called_a_person(intermarc):
    graph = intermarc("p", f"100 ##{W}$aRoux$mAnne\n504 1#$310000002{W}$aRoux$eatelier")
    assert graph.has(f"{ONE} skos:related ?group") and not graph.has("?e rdaa:P50316 ?person")


def test_links_resolve_between_the_formats_in_both_directions(written):
    unimarc = "001 7\n033 ##$ahttp://data.bnf.fr/10000002\n250 ##$aFauves\n550 ##$5h$3FRBNF10000003X$aAutre"
    lions = written("m", f"166 ##{W}$aLions\n502 ##$310000002{W}$aFélins")
    graph = convert(lions + written("m", f"166 ##{W}$aTigres", 3), unimarc)
    assert graph.has(f"{ONE} skos:broader :7 . :7 skos:narrower :FRBNF10000003X . :FRBNF10000003X skos:broader :7")


def test_the_number_of_a_merged_record_leads_to_its_heir(written):
    graph = convert(
        written("m", f"166 ##{W}$aChats\n996 ##$oOPP$a10000002$a10000004")
        + written("m", f"166 ##{W}$aMatous", 2, leader="d0#a")
        + written("m", f"166 ##{W}$aLitières\n301 ##$310000004{W}$aMinets", 3)
    )
    assert graph.has(f"{TWO} owl:deprecated true ; dct:isReplacedBy {ONE} . :FRBNF10000003X skos:related {ONE}")
    assert len(graph.values(f"{ONE} skos:exactMatch ?x")) == 1


@pytest.mark.parametrize(
    ("fields", "close", "related"),
    [
        ("620 ##$aCats (May Subd Geog)$vLCSH, 2001-12", {"Cats@en"}, set()),
        ("620 ##$aCats\n620 ##$aKittens", set(), {"Cats@en", "Kittens@en"}),
        ("620 #1$aPas d'équivalent\n622 11$vLCSH", set(), set()),
        ("622 12$aCats$vLCSH$uhttp://id.loc.gov/authorities/subjects/sh85021262", {"Cats@en"}, set()),
        ("622 13$aCats$vMeSH (en ligne), 2002", set(), {"Cats@en"}),
        ("622 12$aCats$vLCSH$z2020-01-01", set(), set()),
    ],
)
def test_counterparts(intermarc, fields, close, related):
    graph = intermarc("m", f"166 ##{W}$aChats\n{fields}")
    assert graph.literals("?c skos:closeMatch/rdfs:label ?x") == close
    assert graph.literals("?c skos:relatedMatch/rdfs:label ?x") == related
