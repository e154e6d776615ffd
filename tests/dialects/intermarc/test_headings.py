import pytest
from support.graphs import convert

W = "$w....b....."
SAND = f"100 ##$310000009{W}$aSand$mGeorge$d1804-1876"

# The same heading in both formats: the type of record, its INTERMARC fields, and its UNIMARC field.
PAIRS = [
    ("p", f"100 ##{W}$aRoux$mAnne$epeintre$d1901-1980", "200 ##$aRoux$bAnne$f1901-1980$cpeintre"),
    ("p", f"100 ##{W}$aRené$u02$hII$d1451-1508$educ", "200 ##$aRené$dII$f1451-1508$cduc"),
    ("p", f"100 ##{W}$aRené$u:II:+02+$educ", "200 ##$aRené$dII$cduc"),
    ("p", f"100 #5{W}$aRoux$efamille", "220 ##$aRoux (famille)"),
    ("c", f"110 ##{W}$aLille$cNord$bMusée$q1850-1900", "210 ##$aLille$cNord$bMusée$c1850-1900"),
    ("t", f"141 ##{W}$aLe |Lai$iProloge$evers", "230 ##$aLe Lai$iProloge$nvers"),
    ("s", f"{SAND}\n145 16{W}$aLélia", "240 ##$aSand$bGeorge$f1804-1876$tLélia"),
    ("s", f"145 16{W}$aLélia\n{SAND}", "240 ##$aSand$bGeorge$f1804-1876$tLélia"),
    ("m", f"164 ##{W}$aLa |Gazette$gpériodique", "230 ##$aLa Gazette$npériodique"),
    ("m", f"166 ##{W}$aVerre$oTravail du$yLille$gNord", "250 ##$aVerre, Travail du$yLille (Nord)"),
    ("m", f"167 ##{W}$aBerry$z+* 1800......- 1899......+:19e siècle:", "215 ##$aBerry$z19e siècle"),
    ("m", f"160 ##{W}$aMélusine$epersonnage légendaire", "200 ##$aMélusine$cpersonnage légendaire"),
    ("l", f"170 ##{W}$aNohant$cIndre$cFrance", "215 ##$aNohant (Indre, France)"),
    ("g", f"123 ##{W}$aSonora", "216 ##$aSonora"),
]


@pytest.mark.parametrize(("type", "fields", "unimarc"), PAIRS)
def test_a_heading_reads_and_is_typed_as_in_unimarc(intermarc, type, fields, unimarc):
    ours, theirs = intermarc(type, fields), convert(f"001 FRBNF10000001X\n{unimarc}")
    for pattern in (":FRBNF10000001X skos:prefLabel ?x", ":FRBNF10000001X a ?x"):
        assert ours.values(pattern) == theirs.values(pattern) != set()
    assert ours.values("?c foaf:focus/a ?x") == theirs.values("?c foaf:focus/a ?x")
    assert ours.codes == []


def test_a_musical_work_has_its_authors_before_every_title_and_as_creators(intermarc):
    graph = intermarc(
        "u",
        f"{SAND}\n100 ##$310000008{W}$aRoux\n144 2#{W}$aSonates$bPiano$u02$nNo 2$j1840$tRé majeur\n444 2#{W}$aL'|Orage",
    )
    names = "Sand, George (1804-1876) ; Roux. "
    assert graph.values(":FRBNF10000001X skos:prefLabel ?x") == {names + "Sonates. Piano. No 2 (1840). Ré majeur"}
    assert graph.values("?c skos:altLabel ?x") == {names + "L'Orage"}
    assert {address.partition("/cb")[2][:8] for address in graph.values("?e rdaw:P10437 ?x")} == {
        "10000009",
        "10000008",
    }
    assert not graph.has("?e rdaa:P50121 ?birth")


def test_a_meeting(intermarc):
    graph = intermarc("c", f"110 ##{W}$aJournées$i03$d1986$k06$j25$lLille", at21="1")
    assert graph.values("?c a madsrdf:ConferenceName ; skos:prefLabel ?x") == {"Journées (03 ; 1986-06-25 ; Lille)"}


def test_parallel_forms_have_the_language_of_w_and_the_script_of_their_letters(intermarc):
    forms = ["$w.1..b.fre.$aLe Manteau", "$w.0..barus.$aŠinelʹ", "$w.0..c.rus.$aШинель"]
    graph = intermarc("t", "\n".join(f"141 ##{form}" for form in forms), profile="full")
    assert graph.literals(":FRBNF10000001X skos:prefLabel ?x") == {"Le Manteau@fr", "Šinelʹ@ru-latn", "Шинель@ru"}
    assert graph.values("?l u2r:transliteration 'ISO' ; skosxl:literalForm ?x") == {"Šinelʹ"}


def test_a_language_code_of_the_bnf_is_not_read_as_one_of_iso_639_3(intermarc):
    graph = intermarc("t", f"141 ##{W}$aOdes\n441 ##$w....bagrm.$aOdai", at14="frd")
    assert graph.literals("?c skos:altLabel ?x") == {"Odai@und-latn"}
    assert not graph.has("?e rdaw:P10353 ?language")
    assert {"441$w/06-08", "008/14-16"} <= graph.summary.withheld.keys()


def test_kinds_of_variant(intermarc):
    graph = intermarc("p", f"100 ##{W}$aRoux\n400 ##$w...2b.....$aLeblond\n400 ##$w....b....0$aRous")
    assert (graph.values("?c u2r:pseudonym ?x"), graph.values("?c skos:hiddenLabel ?x")) == ({"Leblond"}, {"Rous"})


def test_a_shared_pseudonym_is_no_person(intermarc):
    graph = intermarc("p", "100 ##$w...3b.....$aRoux")
    assert graph.has("?c a madsrdf:PersonalName") and not graph.has("?c foaf:focus ?e")
