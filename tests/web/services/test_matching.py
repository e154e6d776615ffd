"""When a match is sure. The persons and their numbers are made up."""

import json

import pytest
from support.site import BASE, serving

ISNI, OTHER_ISNI, UNKNOWN_ISNI = "0000000121666379", "000000012146438X", "0000000121032683"
HEADINGS = f"""
paul | 200 #1$aMartin$bPaul
paul-1 | 200 #1$aMartin$bPaul$f1900-1950 | 010 ##$a{OTHER_ISNI}
paul-2 | 200 #1$aMartin$bPaul$f1950-....
renoir | 200 #1$aRenoir$bJean$f1894-1979 | 010 ##$a{ISNI} | 003 http://www.idref.fr/026361000 | 102 ##$aFR | 676 ##$a791.43092
priest | 200 #1$aBoyer$bJean$f1923-....$cprêtre | 103 ##$a 19230304  19990101  | 102 ##$aFR
senator | 200 #1$aBoyer$bJean$f1923-....$csénateur | 103 ##$a 19231120  19990101  | 102 ##$aBE
vague | 200 #1$aLeroy$bAnne$f19..-....
schiller | 200 #1$aSchiller$bFriedrich von$f1759-1805
hyphen | 200 #1$aRoux$bPierre-Jean$f1940-....
alone | 200 #1$aGary$bRomain
smith | 200 #1$aSmith$bJohn
sir | 200 #1$aSmith, John, Sir, 1531-1607
louis | 200 #0$aLouis$dXIV$croi de France$f1638-1715
paget | 200 #1$aPaget$bJohn$f....-1638
wang | 200 #1$aWang$bWei$f0699-0759
france | 215 ##$aFrance
revolution | 215 ##$aFrance$z1789-1799
anatole | 200 #1$aFrance$bAnatole$f1844-1924
relations | 215 ##$aFrance$xRelations$yAllemagne$z1945-1990
film | 230 ##$aDracula$n(film ; 1931)
dubbed | 230 ##$aDracula$n(film ; 1931 ; espagnol)
translation | 230 ##$aNosferatu$n(film ; 1922 ; anglais)
fast | 230 ##$aFast 5
fishing | 250 ##$aPêche
sin | 250 ##$aPéché
plane | 250 ##$aBoeing 747
library | 250 ##$aBibliothèques
title | 230 ##$aLibrary
1984 | 250 ##$aSurveillance
"""
CROWD = [f"w{year} | 200 #1$aWang$bWei$f{year}-...." for year in range(1700, 2000)]
CROWD += [
    f"r{number} | 200 #1$aRenoir$bJa{'bcdfghklmn'[number // 10]}{'aeiouyrstv'[number % 10]}" for number in range(100)
]
RECORDS = "\n\n".join("001 " + line.replace(" | ", "\n") for line in [*HEADINGS.strip().splitlines(), *CROWD])


@pytest.fixture(scope="module")
def persons():
    with serving(records=RECORDS) as server:
        yield server


def candidates(site, cell, **properties):
    query = {"query": cell, "properties": [{"pid": pid, "v": value} for pid, value in properties.items()]}
    found = site.post("/reconcile", {"queries": json.dumps({"q": query})}).json["q"]["result"]
    assert not any(one["match"] for one in found[1:])
    return found


@pytest.mark.parametrize(
    ("cell", "properties", "record"),
    [
        ("Jean Renoir (1894-1979)", {}, "renoir"),
        ("RENOIR Jean 1894 – 1979", {}, "renoir"),
        ("Renoir, Jean, 1894-", {}, "renoir"),
        ("Jean Renoir (cinéaste ; 1894-1979)", {}, "renoir"),
        ("Jean Renoir", {"dateOfBirth": 1894.0}, "renoir"),
        ("Jean Renoir", {"dateOfBirth": "15/09/1894", "dateOfDeath": ""}, "renoir"),
        ("Jean Renoir", {"rdaa:P50120": ["1978", "1979"], "unknown": "x"}, "renoir"),
        ("Martin, Paul", {"dateOfBirth": "1950"}, "paul-2"),
        ("Martin, Paul", {"dateOfDeath": "1950"}, "paul-1"),
        ("Martin, Paul", {"identifier": OTHER_ISNI}, "paul-1"),
        ("Paul Martin", {"identifier": "paul"}, "paul"),
        ("Paul Martin (1900-1950)", {}, "paul-1"),
        ("Jean Boyer", {"dateOfBirth": "1923-11-20"}, "senator"),
        ("Jean Boyer (prêtre, 1923-)", {}, "priest"),
        ("Friedrich von Schiller (1759-1805)", {}, "schiller"),
        ("von Schiller, Friedrich", {"dateOfBirth": "1759-01-01T00:00:00Z"}, "schiller"),
        ("John Smith (1531-1607)", {}, "sir"),
        ("Louis XIV (1638-1715)", {}, "louis"),
        ("John Paget (-1638)", {}, "paget"),
        ("Wang Wei (699-759)", {}, "wang"),
        ("Wei Wang (1999-)", {}, "w1999"),
        ("Leroy, Anne (19..-....)", {}, "vague"),
        ("Gary, Romain", {}, "alone"),
        ("0000 0001 2166 6379", {}, "renoir"),
        ("ISNI 0000 0001 2166 6379", {}, "renoir"),
        ("https://www.idref.fr/026361000", {}, "renoir"),
        ("PPN 026361000", {}, "renoir"),
        (None, {"sameAs": "https://isni.org/isni/" + ISNI}, "renoir"),
        ("J. Renoir", {"isni": ISNI}, "renoir"),
        ("Jean Renior", {"identifier": "026361000"}, "renoir"),
        ("Jean Renoir (1894-1979)", {"viaf": "12345"}, "renoir"),
        ("France", {}, "france"),
        ("Fast 5", {}, "fast"),
        ("Dracula (film ; 1931)", {}, "film"),
        ("Pêche", {}, "fishing"),
        ("Boeing 747", {}, "plane"),
    ],
)
def test_evidence_makes_a_match(persons, cell, properties, record):
    first = candidates(persons, cell, **properties)[0]
    assert (first["id"], first["match"]) == (record, True)


@pytest.mark.parametrize(
    ("cell", "properties"),
    [
        ("Martin, Paul", {}),
        ("Paul Martin 1950", {}),
        ("Martin, Paul", {"dateOfBirth": "1800"}),
        ("Martin, Paul (1900-1951)", {}),
        ("Martin, Paul (1900-1950)", {"dateOfBirth": "1950"}),
        ("Martin, Paul (1900-1950)", {"identifier": UNKNOWN_ISNI}),
        ("Martin, Paul (1950-....)", {"identifier": OTHER_ISNI}),
        ("Martin, Paul", {"identifier": ISNI}),
        ("Smith, John", {}),
        ("Jean Renoir", {}),
        ("Jean Renoir 1979", {}),
        ("Jean Renior (1894-1979)", {}),
        ("J. Renoir (1894-1979)", {}),
        ("Jean Renoir", {"dateOfDeath": "1894"}),
        ("Jean Renoir (1894-1979)", {"isni": ISNI[:-1] + "0"}),
        ("Jean Renoir (1894-)", {"countryAssociatedWithPerson": "Japan"}),
        ("Pierre Renoir", {"isni": ISNI}),
        ("Jean Boyer (1923-)", {}),
        ("Jean Boyer (peintre ; 1923-)", {}),
        ("Jean Boyer", {"dateOfBirth": "1923-07-07"}),
        ("Anne Leroy (1950-)", {}),
        ("Jean-Pierre Roux (1940-)", {}),
        ("Paget, John (1638-)", {}),
        ("Gary, Romain", {"dateOfBirth": "1914"}),
        ("Gary, Romain", {"dateOfBirth": "8/5/14"}),
        ("Wang, Wei", {}),
        ("026361000", {}),
        ("791.43092", {}),
        ("http://viaf.org/viaf/026361000", {}),
        ("https://elsewhere.example/authority/renoir", {}),
        ("Allemagne -- Relations -- France -- 1945-1990", {}),
        ("France 1789", {}),
        ("Nosferatu (film ; 1922)", {}),
        ("Renoir, Jean, 1894-1979. La règle du jeu", {}),
        ("Renoir, Jean, 1894-1979 (Spirit)", {}),
        ("Peche", {}),
        ("Boeing 737", {}),
        ("Boeing", {}),
        ("library", {}),
        ("1984", {}),
    ],
)
def test_doubt_leaves_it_to_the_user(persons, cell, properties):
    assert not any(one["match"] for one in candidates(persons, cell, **properties))


@pytest.mark.parametrize(
    "cell",
    ["Jean Renior", "Ejan Renoir", "Jean Renoi", "JeanRenoir", "JeanbRenoir", "JeanR enoir", "Jea n Renoir", "J. Renoir 1894"],
)  # fmt: skip
def test_a_slip_or_initials_find_the_record_in_a_crowd(persons, cell):
    assert candidates(persons, cell)[0]["id"] == "renoir"


def test_years_that_disagree_put_a_candidate_behind_one_without_years(persons):
    scores = {one["id"]: one["score"] for one in candidates(persons, "Paul Martin", dateOfBirth="1900")}
    assert scores["paul-1"] > scores["paul"] > 50 >= scores["paul-2"]


@pytest.mark.parametrize(("country", "record"), [("FR", "priest"), ("Belgium", "senator")])
def test_another_property_orders_namesakes(persons, country, record):
    first = candidates(persons, "Jean Boyer", countryAssociatedWithPerson=country)[0]
    assert (first["id"], first["match"]) == (record, False)


def test_the_profile_skos_has_the_years_of_its_headings_and_its_numbers():
    work = "001 faust\n240 ##$aGoethe, Johann Wolfgang von, 1749-1832$tFaust"
    with serving("--profile", "skos", records=f"{RECORDS}\n\n{work}") as site:
        assert not any(one["match"] for one in candidates(site, "Goethe, Johann Wolfgang von, 1749-1832"))
        for cell, sure in [
            ("Jean Renoir (1894-1979)", True),
            (ISNI, True),
            (BASE + "renoir", True),
            ("Renoir, Jean", False),
        ]:
            assert [(one["id"], one["match"]) for one in candidates(site, cell)[:1]] == [("renoir", sure)], cell


def test_a_name_that_stands_for_several_persons_is_no_match():
    with serving("--profile", "full", records="001 1\n120 ##$aub\n200 #1$aDupont$bJean") as site:
        assert [(one["score"], one["match"]) for one in candidates(site, "Dupont, Jean")] == [(100, False)]
