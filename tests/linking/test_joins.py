"""Links that no field asks for, and the bounds of a link by heading."""

import pytest
from support.graphs import convert

AUTHOR = "001 p\n200 #1$aQuillon$bMarta$f1901-1977\n\n"
WORK = "001 w\n240 ##$aQuillon, Marta (1901-1977)$tJardins de sel\n\n"
EXPRESSION = "001 e\n240 ##$aQuillon, Marta (1901-1977)$tJardins de sel$mallemand\n\n"


def test_author_work_and_expression_are_joined_in_unimarc():
    graph = convert(AUTHOR + WORK + EXPRESSION)
    assert graph.has("<w#entity> rdaw:P10437 <p#entity> . <e#entity> rdae:P20231 <w#entity> ; rdae:P20302 <p#entity>")
    assert not graph.has("<e#entity> rdae:P20389 ?creator") and not graph.has("?c skos:related ?other")


def test_the_work_of_an_expression_keeps_the_parts_that_follow_its_language():
    titles = ["Poems", "Poems.$kSelections", "Poems.$lGerman.$kSelections.$f1990"]
    graph = convert(
        "\n\n".join(f"001 {n}\n110 2#$aGuild.$t{title}" for n, title in enumerate(titles)) + "\n\n001 g\n110 2#$aGuild"
    )
    assert graph.values("<2#entity> rdae:P20231 ?x") == {"http://x.example/1#entity"}
    assert graph.has("<0#entity> rdaw:P10531 <g#entity>")


@pytest.mark.parametrize(
    "others",
    [
        "",
        AUTHOR + AUTHOR.replace("001 p", "001 q"),
        AUTHOR.replace("1977", "1978"),
        "001 t\n250 ##$aQuillon, Marta (1901-1977)\n\n",
    ],
)
def test_without_a_sole_author_there_is_no_link_no_placeholder_and_no_warning(others):
    graph = convert(others + WORK)
    assert not graph.has("<w#entity> ?p ?o FILTER (isIRI(?o) && ?p != rdf:type)") and not graph.has(
        "?s rdfs:label ?label"
    )
    assert (graph.codes, graph.summary.links) == ([], {})


DELETED = "LDR 00000dx##a2200000###45##\n001 FRBNF119717110\n200 #1$aQuillon\n\n"
HEIR = "001 {}\n035 ##$zFRBNF11971711\n200 #1$aQuillon$b{}\n\n"


@pytest.mark.parametrize(
    ("others", "heirs"),
    [
        (HEIR.format("h", "Marta"), {"http://x.example/h"}),
        (HEIR.format("h", "Marta") + HEIR.format("i", "Mirta"), set()),
        (HEIR.format("h", "Marta").replace("$z", "$a"), set()),  # another library's copy
    ],
)
def test_the_heir_is_the_sole_live_record_that_cancels_the_number(others, heirs):
    graph = convert(DELETED + others)
    assert (graph.values("?c dct:isReplacedBy ?x"), graph.codes) == (heirs, [])


def subject(id, system, fields, language="fre"):
    return f"001 {id}\n100 ##$a20010701a{language}y50######ba0\n152 ##$b{system}\n{fields}\n\n"


@pytest.mark.parametrize(
    ("others", "target"),
    [
        (subject(2, "fmesh", "250 ##$aFélins"), None),
        (subject(2, "rameau", "250 ##$aFélins", "eng"), None),
        (subject(2, "fmesh", "250 ##$aFélins") + subject(3, "rameau", "250 ##$aFélins"), "3"),
        (subject(2, "", "250 ##$aFélins") + subject(3, "rameau", "250 ##$aFélins"), "3"),
        (subject(2, "", "250 ##$aFélins"), "2"),
    ],
)
def test_a_subject_stays_within_its_system_and_language(others, target):
    graph = convert(subject(1, "rameau", "250 ##$aChats\n550 ##$5g$aFélins") + others)
    assert graph.values(":1 skos:broader/dct:identifier ?x") == ({target} if target else set())


def test_a_subject_finds_a_name_of_any_system_but_not_another_thesaurus_s_place():
    links = "250 ##$aSel\n500 #1$aQuillon\n515 ##$aLille"
    graph = convert(
        subject(1, "rameau", links) + subject(2, "lc", "200 #1$aQuillon", "eng") + subject(3, "fast", "215 ##$aLille")
    )
    assert graph.values(":1 skos:related/dct:identifier ?x") == {"2"}


def test_a_number_in_another_case_needs_the_same_heading():
    graph = convert("001 1\n250 ##$aChats\n550 ##$3ab2$aFélins\n\n001 AB2\n250 ##$aFauves")
    assert graph.codes == ["link-unresolved"]


def test_a_place_whose_agency_has_no_address_for_it_keeps_its_name():
    graph = convert(
        "001 1\n040 ##$beng\n100 1#$aRoe\n370 ##$aLeeds (England)$2naf$0http://id.loc.gov/authorities/names/n79000001"
    )
    assert graph.literals("<1#entity> rdaa:P50119 ?x") == {"Leeds (England)@en"}
    assert graph.has(":1 rdfs:seeAlso <http://id.loc.gov/authorities/names/n79000001>")


def test_the_address_in_1_yields_to_a_record_of_the_input():
    records = "001 1\n130 #0$aRoad\n500 1#$wr$iAuthor:$aRoe$1https://vocab.example/roe\n\n"
    assert convert(records).values("?e rdaw:P10436 ?x") == {"https://vocab.example/roe"}
    assert convert(records + "001 2\n100 1#$aRoe").values("?e rdaw:P10436 ?x") == {"http://x.example/2#entity"}


def test_the_lines_that_keep_the_other_forms_of_two_agencies_addresses(tmp_path):
    (tmp_path / "local.toml").write_text(
        'agencies.isni.thing = "http://isni.org/isni/{number}"\nagencies.bnf.heading = "http://data.bnf.fr/ark:/12148/cb{number}{check}"'
    )
    graph = convert("001 FRBNF11971971\n010 ##$a0000000121032683\n200 #1$aRoux", mapping=tmp_path / "local.toml")
    assert graph.has(
        "?c skos:exactMatch <http://data.bnf.fr/ark:/12148/cb11971971j> ; rdfs:seeAlso <http://isni.org/isni/0000000121032683>"
    )
