"""What a heading names, where its tag alone would mislead."""

import pytest
from support.graphs import convert

PERSON, BODY, PLACE, WORK, EXPRESSION = (f"C100{n}" for n in ("04", "05", "09", "01", "06"))


@pytest.mark.parametrize(
    ("fields", "entity"),
    [
        ("100 0#$aBramble$c(Race horse),$d2008-2021", None),
        ("100 1#$aRoe, Ann$c(Dog trainer)", PERSON),
        ("100 0#$aMary,$cSister of the Holy Spirit", PERSON),
        ("200 #0$aLaïka$cchienne", None),
        ("200 #0$aKrpan$cliterarni lik", None),
        ("200 #0$a孙悟空$c神话人物", None),
        ("215 ##$aZorblande (lieu imaginaire)", None),
        ("215 ##$aLille (Nord)", PLACE),
        ("110 2#$aNight Watch (Imaginary organization)", None),
        ("210 02$aBibliothèque de Lille$bManuscrit$bMs 12", None),
        ("110 2#$aTestville Library.$bManuscript Division", BODY),
        ("130 #0$aBible.$sAuthorized", EXPRESSION),
        ("230 ##$aCanon$warr.", EXPRESSION),
        ("230 ##$aBible$iPsaumes", WORK),
        ("LDR 00000nx##j2200000###45##\n200 #1$aRoux", PERSON),
    ],
)
def test_the_entity(fields, entity):
    classes = convert(fields if fields.startswith("LDR") else f"001 1\n{fields}").values("?c foaf:focus/a ?x")
    assert classes == ({f"http://rdaregistry.info/Elements/c/{entity}"} if entity else set())


def test_an_area_that_a_place_excludes_is_not_its_box():
    ring = "034 #{}$dE0{}0000$eE0{}0000$fN0400000$gN0300000"
    graph = convert("\n".join(["001 1", ring.format(1, 12, 13), ring.format(0, 10, 20), "151 ##$aNorland"]))
    assert graph.values("?box geo:asWKT ?x") == {"POLYGON((10 30, 20 30, 20 40, 10 40, 10 30))"}
