import pytest
from support.graphs import BASE, convert

ARK = "http://catalogue.bnf.fr/ark:/12148/cb"
BNF = "https://data.bnf.fr/ark:/12148/cb"


def related(graph):
    return graph.values(":1 skos:related ?x")


def test_a_local_number_that_happens_to_be_the_agencys_is_not_the_target():
    graph = convert(f"""
        001 1
        250 ##$aChats
        550 ##$311971971$aEntrepreneuriat

        001 11971971
        003 {ARK}12652369s
        250 ##$aTricot

        001 3
        250 ##$aChiens
    """)
    assert related(graph) == {BNF + "11971971j"}


def test_a_namesake_with_another_number_at_the_agency_is_not_the_target():
    graph = convert(f"001 1\n200 #1$aA\n500 #1$311971971$aMartin\n\n001 2\n003 {ARK}12652369s\n200 #1$aMartin\n")
    assert related(graph) == {BNF + "11971971j"}


def test_local_numbers_that_look_like_the_agencys_stay_local():
    graph = convert("001 10000001\n250 ##$aA\n550 ##$310000009\n801 #0$bFR-751131015\n\n001 10000002\n250 ##$aB\n")
    assert graph.values("?s skos:related ?x") == {BASE + "10000009"}


def test_a_number_is_nobodys_unless_the_file_names_the_agency():
    assert related(convert("001 1\n250 ##$aA\n550 ##$311971971\n")) == {BASE + "11971971"}


def test_whose_numbers_they_are_is_decided_for_each_file():
    copied = "001 1\n250 ##$aA\n550 ##$311971971\n801 #0$bFR-751131015\n"
    graph = convert(copied, "001 2\n250 ##$aB\n550 ##$311971971\n")
    assert graph.has(f":1 skos:related <{BNF}11971971j> . :2 skos:related :11971971")


def test_in_the_agencys_own_file_a_missing_number_is_not_found_by_heading():
    graph = convert(
        "001 FRBNF119005546\n250 ##$aA\n550 ##$311971971$aB\n\n001 FRBNF126523690\n250 ##$aB\n\n001 9\n250 ##$aB"
    )
    assert graph.values("?s skos:related ?x") == {BNF + "11971971j"}


def test_a_number_in_q_is_the_bnfs():
    graph = convert(
        f"001 1\n200 #1$aA\n500 #1$QFRBNF12652369\n500 #1$QFRBNF11971971\n\n001 2\n033 ##$a{ARK}12652369s\n200 #1$aB"
    )
    assert related(graph) == {BASE + "2", BNF + "11971971j"}


def test_the_number_of_a_merged_record_finds_the_survivor_and_is_not_published():
    graph = convert(
        "001 1\n250 ##$aA\n550 ##$312652369\n\n001 2\n035 ##$aFRBNF119719719\n035 ##$aFRBNF126523690\n250 ##$aB"
    )
    assert related(graph) == {BASE + "2"}
    assert not graph.has("?s skos:exactMatch ?o")


def test_of_two_files_that_hold_a_number_the_links_own_wins():
    own = f"001 1\n250 ##$aA\n550 ##$312652369\n\n001 2\n033 ##$a{ARK}12652369s\n250 ##$aB\n"
    assert related(convert(f"001 3\n003 {ARK}12652369s\n250 ##$aB\n", own)) == {BASE + "2"}


def test_a_number_that_two_records_claim_finds_neither():
    twins = "".join(f"\n001 {n}\n003 {ARK}12652369s\n250 ##$aB{n}\n" for n in (2, 3))
    graph = convert("001 1\n250 ##$aA\n550 ##$312652369\n" + twins)
    assert related(graph) == {BNF + "12652369s"}
    assert graph.codes == ["link-ambiguous", "number-contested", "number-contested"]


@pytest.mark.parametrize(
    ("tracing", "heading", "same"),
    [
        ("$aSAINT-DENIS.", "$aSaint Denis", True),
        ("$aL’eau", "$aL'eau", True),
        ("$aArt--Histoire", "$aArt$xHistoire", True),
        ("$aArt histoire", "$aArt$xHistoire", False),
        ("$aC++", "$aC", False),
        ("$aPêche", "$aPéché", False),
        ("$aकिल", "$aकील", False),
    ],
)
def test_headings_match_letter_case_and_punctuation_aside(tracing, heading, same):
    assert convert(f"001 1\n250 ##$aA\n550 ##{tracing}\n\n001 2\n250 ##{heading}\n").has(":1 skos:related :2") == same


def test_a_deleted_namesake_is_no_rival():
    graph = convert(
        "001 1\n250 ##$aA\n550 ##$aB\n\nLDR 00000dx##j2200000###45##\n001 2\n250 ##$aB\n\n001 3\n250 ##$aB\n"
    )
    assert related(graph) == {BASE + "3"}


def test_a_link_to_a_deleted_record_stays_one_way_and_is_a_finding():
    graph = convert("001 1\n200 #1$aA\n500 #1$32$aB\n\n001 2\n200 #1$aB\n", "LDR 00000dx##a2200000###45##\n001 2\n")
    assert graph.has(":1 skos:related :2 . :2 owl:deprecated true")
    assert not graph.has("{ :2 skos:related ?o } UNION { ?s ?p <2#entity> }")
    assert graph.codes == ["link-to-deleted"]
    assert (graph.summary.read, graph.summary.converted, graph.summary.replaced) == (3, 2, 1)


def test_a_reference_entry_is_never_in_a_semantic_relation():
    graph = convert("001 1\n250 ##$aA\n550 ##$32$5g\n\nLDR 00000ny##j2200000###45##\n001 2\n250 ##$aB\n")
    assert graph.values(":1 ?x :2") == {"http://www.w3.org/2000/01/rdf-schema#seeAlso"}


def test_one_number_twice_is_a_warning_only_within_a_file():
    old, new = "001 1\n250 ##$aChat\n", "001 1\n250 ##$aChats\n"
    assert convert(old, new).codes == []
    assert [(found["code"], found["record"]) for found in convert(f"{old}\n{new}").findings] == [("id-repeated", 2)]


def test_a_parallel_record_of_another_kind_is_not_the_same_thing():
    graph = convert("001 1\n200 #1$aA\n700 #1$32$aA\n700 #1$33$aB\n\n001 2\n215 ##$aL\n\n001 3\n200 #1$aB\n")
    assert graph.values(":1 skos:exactMatch ?x") == {BASE + "3"}
    assert graph.values("<1#entity> owl:sameAs ?x") == {BASE + "3#entity"}
    assert graph.codes == ["link-other-kind"]


def test_a_tracing_in_the_records_own_system_is_an_ordinary_link():
    assert convert("001 1\n152 ##$brameau\n250 ##$aA\n550 ##$2RAMEAU$32\n").has(":1 skos:related :2")


def test_a_placeholder_has_the_label_of_the_first_tracing_with_text():
    graph = convert("001 1\n250 ##$aA\n550 ##$39\n550 ##$39$aPremier\n\n001 2\n250 ##$aB\n550 ##$39$aSecond\n")
    assert graph.literals(":9 ?p ?x") == {"Premier@fr"}


def test_the_summary_counts_each_way():
    links = "550 ##$32\n550 ##$312652369\n550 ##$aD\n550 ##$311971971\n550 ##$3x9\n550 ##$aZ\n"
    others = f"001 2\n250 ##$aB\n\n001 3\n003 {ARK}12652369s\n250 ##$aC\n\n001 4\n250 ##$aD\n"
    ways = ["id", "number", "heading", "agency", "absent-id", "absent-heading"]
    assert convert(f"001 1\n250 ##$aA\n{links}\n{others}").summary.links == dict.fromkeys(ways, 1)


def test_under_a_type_code_of_koha_a_system_is_another_only_if_the_input_lacks_the_heading():
    links = "550 ##$2rameau$5g$32\n550 ##$2mesh$5g$aFelidae\n550 ##$2SNC$5g$33\n"
    graph = convert(f"001 1\n152 ##$bSNC\n250 ##$aA\n{links}\n001 2\n250 ##$aB\n")
    assert graph.values(":1 skos:broader ?x") == {BASE + "2", BASE + "3"}
    assert graph.has(':2 skos:narrower :1 . :1 skos:broadMatch/rdfs:label "Felidae"@fr')


def test_an_update_that_names_no_agency_follows_the_file_that_it_updates():
    full = "001 1\n250 ##$aA\n\n001 2\n250 ##$aB\n550 ##$312652369\n801 #0$bFR-751131015\n"
    assert related(convert(full, "001 1\n250 ##$aA\n550 ##$311971971\n")) == {BNF + "11971971j"}


@pytest.mark.parametrize(
    ("later", "codes"),
    [
        ("005 20240301\n100 ##$a20010125afre\n200 #1$aDupin", []),
        ("100 ##$a20010125afre\n200 #1$aDupin", []),
        ("005 20240201\n200 #1$aSand", []),
        ("005 20240131\n200 #1$aSand", ["update-older"]),
        ("250 ##$aChats", ["id-reused"]),
        ("100 ##$a19990101afre\n200 #1$aSmith", ["id-reused"]),
    ],
)
def test_a_record_that_replaces_an_unrelated_or_a_newer_one_is_a_warning(later, codes):
    assert (
        convert("001 1\n005 20240201120000.0\n100 ##$a20010125afre\n200 #1$aSand\n", f"001 1\n{later}\n").codes == codes
    )


def test_a_number_that_leads_to_a_stranger_in_another_file_is_a_warning():
    chopin = "001 1\n200 #1$aChopin\n500 #1$312$aSand$bGeorge\n"
    assert convert(chopin, "001 12\n200 #1$aSmith$bJohn\n").codes == ["link-other-heading"]
    assert convert(chopin, "001 12\n200 #1$aSand$bGeorge$f1804-1876\n").codes == []
