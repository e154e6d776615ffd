import pytest
from support.graphs import convert

LCSH = "http://id.loc.gov/authorities/subjects/"


@pytest.mark.parametrize(
    ("control", "pattern"),
    [
        ("$wg", ":1 skos:broader :2 . :2 skos:narrower :1"),
        ("$wh", ":1 skos:narrower :2 . :2 skos:broader :1"),
        ("", ":1 skos:related :2 . :2 skos:related :1"),
        ("$wa", ":1 skos:related :2 ; u2r:earlierHeading :2"),
        ("$wb", ":1 u2r:laterHeading :2"),
        ("$wr$4obge", ":1 skos:broader :2"),
        ("$wr$4http://www.w3.org/2004/02/skos/core#broader", ":1 skos:broader :2"),
        ("$wi$iFor older works see", ':1 skos:related :2 ; u2r:referenceNote "For older works see B"@en'),
    ],
)
def test_links_between_topics(marc21, control, pattern):
    graph = marc21(f"150 ##$aA\n550 ##{control}$aB", "150 ##$aB")
    assert graph.has(pattern)
    assert graph.codes == []


PERSON, BODY, WORK = "00 1#$aP", "10 2#$aB", "30 #0$aW"


@pytest.mark.parametrize(
    ("own", "control", "traced", "term"),
    [
        ("10 2#$aA", "$wt", BODY, "rdaa:P50008"),
        ("10 2#$aA", "$wr$iHierarchical superior:", BODY, "rdaa:P50008"),
        ("10 2#$aA", "$wr$iSuccessor:", BODY, "rdaa:P50016"),
        ("10 2#$aA", "$wr$iProduct of merger:", BODY, "rdaa:P50013"),
        ("10 2#$aA", "$wr$iAbsorbed corporate body", BODY, "rdaa:P50301"),
        ("10 2#$aA", "$wr$4http://rdaregistry.info/Elements/a/P50012", BODY, "rdaa:P50012"),
        ("10 2#$aA", "$wr$iNeighbour:", BODY, "rdaa:P50336"),
        (PERSON, "$wr$iEmployer:", BODY, "rdaa:P50096"),
        (PERSON, "$wr$iGraduate of:", BODY, "rdaa:P50253"),
        ("00 1#$aA", "$4bezf$9v:Mutter", PERSON, "schema:parent"),
        ("00 1#$aA", "$4bezf$9v:Tochter", PERSON, "schema:children"),
        (WORK, "$wr$iAuthor:", PERSON, "rdaw:P10436"),
        (WORK, "$4http://id.loc.gov/vocabulary/relators/cmp", PERSON, "rdaw:P10442"),
        (WORK, "$4aut1", PERSON, "rdaw:P10436"),
        ("30 #0$aA", "$wr$iAdapted as motion picture (work):", WORK, "rdaw:P10155"),
        ("30 #0$aA", "$wr$iMotion picture adaptation of (work):", WORK, "rdaw:P10190"),
        ("30 #0$aA", "$4nach", WORK, "rdaw:P10170"),
        ("10 2#$aA", "$4nach", BODY, "rdaa:P50016"),
        ("30 #0$aA", "$wf", WORK, "rdaw:P10190"),
    ],
)
def test_relationships_between_entities(marc21, own, control, traced, term):
    graph = marc21(f"1{own}\n5{traced}{control}", f"1{traced}")
    assert graph.has(f":1 skos:related :2 . <1#entity> {term} <2#entity>")


def test_a_heading_is_matched_only_within_its_type(marc21):
    graph = marc21("150 ##$aA\n550 ##$wg$aHistory\n580 ##$xHistory", "180 ##$xHistory", "150 ##$aHistory")
    assert graph.has(":1 skos:broader :3 ; skos:related :2")


@pytest.mark.parametrize(
    ("number", "target"),
    [
        ("(Xx Lib)2", "http://x.example/2"),
        ("(xxlib)9", "http://x.example/9"),
        ("2", "http://x.example/2"),
        ("http://x.example/2", "http://x.example/2"),
        ("(Old)77", "http://x.example/2"),
        ("(Old)78", "http://x.example/2"),
        ("(DLC)sh 85021262", LCSH + "sh85021262"),
        ("(OCoLC)fst00849374", "http://id.worldcat.org/fast/849374"),
        ("(uri)http://vocab.example/7", "http://vocab.example/7"),
        ("http://vocab.example/7$0(DE-588)4030046-8", "https://d-nb.info/gnd/4030046-8"),
    ],
)
def test_the_target_of_a_number(marc21, number, target):
    graph = marc21(
        f"003 Xx Lib\n150 ##$aA\n550 ##$wg$aOld name$0{number}", "003 Xx Lib\n035 ##$a(Old)77$z(Old)78\n150 ##$aB"
    )
    assert graph.values(":1 skos:broader ?x") == {target}
    assert not graph.has("?s skos:exactMatch ?o")


def test_another_agency_s_number_is_not_a_001_of_this_file(marc21):
    graph = marc21("003 Here\n150 ##$aA\n550 ##$wg$aC$0(There)2", "003 Here\n150 ##$aB", "003 Here\n150 ##$aC")
    assert graph.values(":1 skos:broader ?x") == {"http://x.example/3"}


def test_the_number_of_an_author_is_not_that_of_the_work(marc21):
    graph = marc21(
        "130 #0$aA\n500 1#$aSand, George.$02$tIndiana", "100 1#$aSand, George", "100 1#$aSand, George.$tIndiana"
    )
    assert graph.values(":1 skos:related ?x") == {"http://x.example/3"}


def test_a_file_that_keeps_its_numbers_in_subfield_7(marc21):
    assert marc21("150 ##$aA$71\n550 ##$wg$aOld name$72", "150 ##$aB$72").has(":1 skos:broader :2")


def test_the_gnd_s_attributes_are_no_see_also_links(marc21):
    graph = marc21(
        "100 1#$aA\n550 ##$aPoet$4beru\n551 ##$aBonn$4orts\n551 ##$aUlm$4ortw",
        "150 ##$aPoet",
        "151 ##$aBonn",
        "151 ##$aUlm",
    )
    assert graph.has("<1#entity> rdaa:P50104 :2 ; rdaa:P50118 <3#entity> ; rdaa:P50346 <4#entity>")
    assert not graph.has("?s skos:related ?o")


def test_an_attribute_that_no_entity_can_take_stays_a_link(marc21):
    graph = marc21("100 1#$aHolmes$cFiktive Gestalt\n550 ##$aDetektiv$4beru$wr$iBeruf", "150 ##$aDetektiv")
    assert graph.has(':1 skos:related :2 ; u2r:referenceNote "Beruf: Detektiv"@en')


@pytest.mark.parametrize(
    ("code", "term"),
    [
        ("", "closeMatch"),
        ("$4~EQ", "closeMatch"),
        ("$4=EQ", "exactMatch"),
        ("$4http://www.w3.org/2004/02/skos/core#exactMatch", "exactMatch"),
        ("$4BM", "broadMatch"),
        ("$4NM", "narrowMatch"),
        ("$4RM", "relatedMatch"),
    ],
)
def test_the_match_with_another_system(marc21, code, term):
    graph = marc21(f"150 ##$aKatze\n750 #0$aCats$0(DLC)sh 85021262{code}")
    assert graph.values(f":1 ?x <{LCSH}sh85021262>") == {f"http://www.w3.org/2004/02/skos/core#{term}"}
    assert graph.values(":1 skos:prefLabel|skos:altLabel ?x") == {"Katze"}


@pytest.mark.parametrize(
    ("field", "label"), [("#6$aChats", "Chats@fr"), ("#7$akatter$2yso/swe", "katter@sv"), ("#7$aGatti$2local", "Gatti")]
)
def test_another_system_s_heading_is_not_in_the_record_s_language(marc21, field, label):
    graph = marc21(f"150 ##$aCats\n750 {field}")
    assert graph.literals(":1 skos:closeMatch/rdfs:label ?x") == {label}
    assert graph.codes == []


@pytest.mark.parametrize(
    ("field", "pattern"),
    [
        ("010 ##$an  79021164 //r85", ":1 skos:exactMatch <http://id.loc.gov/authorities/names/n79021164>"),
        ("010 ##$an79-21164", ":1 skos:exactMatch <http://id.loc.gov/authorities/names/n79021164>"),
        ("024 7#$a0000 0001 2103 2683$2isni", "<1#entity> owl:sameAs <https://isni.org/isni/0000000121032683>"),
        ("024 7#$aQ42$2wikidata", "<1#entity> owl:sameAs <http://www.wikidata.org/entity/Q42>"),
        ("024 7#$ahttp://vocab.example/7$2uri", ":1 skos:exactMatch <http://vocab.example/7>"),
        ("024 8#$1https://viaf.org/viaf/42/", "<1#entity> owl:sameAs <http://viaf.org/viaf/42>"),
        ("024 8#$1http://people.example/7", "<1#entity> owl:sameAs <http://people.example/7>"),
        ("035 ##$a(DE-588)11855042X$z(DE-588)118540238", ":1 skos:exactMatch <https://d-nb.info/gnd/11855042X>"),
    ],
)
def test_addresses_elsewhere(marc21, field, pattern):
    graph = marc21(f"{field}\n100 1#$aA")
    assert graph.has(pattern)
    assert len(graph.values("?s skos:exactMatch|owl:sameAs ?x")) == 1


def test_a_mistyped_number_links_to_nothing(marc21):
    graph = marc21("024 7#$a0000000121032684$2isni\n100 1#$aA")
    assert graph.codes == ["number-invalid"]
    assert not graph.has("?s owl:sameAs ?o")


def test_a_number_that_is_given_twice_is_one_number():
    assert convert("001 7\n003 Xx\n035 ##$a(Xx)7$z(Xx)7\n035 ##$a(Xx)7\n150 ##$aA$0(Xx)7").summary.converted == 1
