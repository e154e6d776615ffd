"""The expected RDA properties are looked up by their labels in the RDA Registry."""

import pytest
from support.graphs import convert

PERSON, BODY, FAMILY, PLACE = "200 #1$aP", "210 02$aB", "220 ##$aF", "215 ##$aL"
WORK, EXPRESSION = "231 ##$aW", "232 ##$aE$mAnglais"


def between(own, tracing, other):
    """The properties from the first entity to the second."""
    graph = convert(f"001 1\n{own}\n{tracing}\n\n001 2\n{other}2\n")
    return {address.rpartition("/")[2] for address in graph.values("<1#entity> ?x <2#entity>")}, graph.codes


@pytest.mark.parametrize(
    ("own", "tracing", "other", "terms"),
    [
        (FAMILY, "520 ##$32$5a", FAMILY, {"P50422"}),
        (BODY, "510 ##$32$5g", BODY, {"P50008"}),
        (PLACE, "515 ##$32$5h", PLACE, {"P70033"}),
        (BODY, "515 ##$32$5g", PLACE, {"P50350"}),
        (PERSON, "520 ##$32$5xxxl", FAMILY, {"P50233"}),
        (BODY, "500 ##$32$5xxxk", PERSON, {"P50030"}),
        (BODY, "500 ##$32$5XXXN", PERSON, {"P50029"}),
        (BODY, "510 ##$32$5#g", BODY, {"P50008"}),
        (BODY, "510 ##$32$5#xxxq#", BODY, {"P50008"}),
        (BODY, "510 ##$32$5###q", BODY, {"P50008"}),
        (BODY, "510 ##$32$5xxxk", BODY, {"P50230"}),
        (PERSON, "500 ##$32$5xxxh", PERSON, {"P50316", "children"}),
        (PERSON, "500 ##$32$5xxxj", PERSON, {"P50316", "sibling"}),
        (PERSON, "510 ##$32$5xxxs", BODY, {"P50318", "owns"}),
        (BODY, "500 ##$32$5xxxt", PERSON, {"P50334", "owner"}),
        (BODY, "500 ##$32$5xxxg", PERSON, {"P50334"}),
        (WORK, "531 ##$32$5xxa", WORK, {"P10190"}),
        (WORK, "531 ##$32$5xxh", WORK, {"P10020"}),
        (WORK, "531 ##$32$5xxi$pSuite de", WORK, {"P10198"}),
        (WORK, "531 ##$32$5xxi$pA pour antépisode", WORK, {"P10122"}),
        (EXPRESSION, "532 ##$32$5xxn$aE$mFrançais", EXPRESSION, {"P20171"}),
        (EXPRESSION, "532 ##$32$5xxo$pEst une traduction de", EXPRESSION, {"P20141"}),
        (EXPRESSION, "532 ##$32$5xxn$pAbrégé en$aE$mAnglais", EXPRESSION, {"P20166"}),
        (EXPRESSION, "532 ##$32$5xxn$aE$mAnglais", EXPRESSION, {"P20575"}),
        (WORK, "501 ##$32$4230$4300", PERSON, {"P10442", "P10455"}),
        (WORK, "501 ##$32$4005", PERSON, {"P10312"}),
        (WORK, "511 ##$32$5x|x|a", BODY, {"P10531"}),
        (EXPRESSION, "502 ##$32$4730", PERSON, {"P20346"}),
        ("241 ##$32$aB$tW", "300 0#$aA", BODY, {"P10531"}),
        ("240 ##$1200#1$32$aP$1230##$aW", "300 0#$aA", PERSON, {"P10437"}),
        (WORK, "600 ##$32$aP", PERSON, {"P10261"}),
        (WORK, "607 ##$32$aL", PLACE, {"P10321"}),
    ],
)
def test_the_most_specific_property_between_two_entities(own, tracing, other, terms):
    assert between(own, tracing, other) == (terms, [])


def test_a_phrase_that_contradicts_its_code_leaves_the_works_only_related():
    found = between(WORK, "531 ##$32$5xxc$pEst une adaptation de", WORK)
    assert found == ({"P10198"}, ["relationship-contradicted"])


def test_an_unknown_code_is_a_finding_and_the_link_stays():
    assert between(PERSON, "500 ##$32$5w", PERSON) == ({"P50316"}, ["code-unknown"])


@pytest.mark.parametrize(
    ("code", "name"),
    [*zip("abcdefijklmno", """earlierName laterName officialName acronym pseudonym realName nameInReligion marriedName
        nameBeforeMarriage sharedPseudonym secularName otherRulesName attributedName""".split(), strict=True)],  # noqa: SIM905
)  # fmt: skip
def test_every_kind_of_name(code, name):
    graph = convert(f"001 1\n{PERSON}\n400 #1$5{code}$aV\n500 #1$32$5{code}\n")
    link = name.replace("earlierName", "earlier").replace("laterName", "later") + "Heading"
    assert graph.has(f':1 u2r:{name} "V"@fr ; u2r:{link} :2 ; skos:related :2')


def test_a_title_has_no_name_in_religion():
    graph = convert("001 1\n230 ##$aOratio\n500 #0$32$5i$aAugustin\n")
    assert graph.values(":1 ?x :2") == {"http://www.w3.org/2004/02/skos/core#related"}


def test_a_topic_is_a_subject_and_a_genre_is_not():
    graph = convert(f"001 1\n{WORK}\n606 ##$32$aVampires$33$xDans la littérature\n608 ##$34$aRoman\n")
    assert graph.literals("<1#entity> rdaw:P10256/rdfs:label ?x") == {
        "Vampires@fr",
        "Vampires -- Dans la littérature@fr",
    }
    assert graph.has('<1#entity> rdaw:P10004 :4 . :2 rdfs:label "Vampires"@fr')
    assert not graph.has("?s skos:related ?o")


def test_the_number_in_an_embedded_name_is_not_the_target():
    graph = convert("001 1\n250 ##$aA\n540 ##$1200#1$32$aP$1230##$aW\n\n001 2\n200 #1$aP\n")
    assert graph.literals(":1 skos:related/rdfs:label ?x") == {"P. W@fr"}


def test_a_phrase_takes_the_heading_of_its_target_when_the_tracing_has_none():
    graph = convert("001 1\n250 ##$aA\n550 ##$0Voir aussi$32\n\n001 2\n250 ##$aB\n")
    assert graph.literals(":1 u2r:referenceNote ?x") == {"Voir aussi B@fr"}


def test_a_subdivision_alone_does_not_label_a_placeholder():
    graph = convert("001 1\n250 ##$aA\n550 ##$32$xCréation\n")
    assert graph.has(":1 skos:related :2")
    assert not graph.has(":2 ?p ?o")


def test_the_author_of_a_work_is_not_said_to_have_made_its_translation():
    assert between("240 ##$1200#1$32$aP$1230##$aW$mAnglais", "300 0#$aA", PERSON) == (set(), [])


def test_the_years_of_a_link_are_no_part_of_the_name():
    graph = convert(f"001 1\n{PERSON}\n510 02$32$aOrchestre$p1898-1901\n")
    assert graph.literals(":2 rdfs:label ?x") == {"Orchestre@fr"}


def test_a_phrase_may_lead_back_to_the_heading_as_in_the_manual(tmp_path):
    (tmp_path / "manual.toml").write_text('unimarc.phrase-introduces = "heading"')
    graph = convert("001 1\n210 02$aNeuf\n510 02$0Après 1997, voir$5a$aAncien\n", mapping=tmp_path / "manual.toml")
    assert graph.literals(":1 u2r:referenceNote ?x") == {"Ancien: Après 1997, voir Neuf@fr"}
