import pytest
from support.graphs import convert

from unimarc2rdf import Field, Record
from unimarc2rdf.dialects import Dialects
from unimarc2rdf.mapping import load_rulebook
from unimarc2rdf.settings.options import Options

MARC21 = "00000nz  a2200000n  4500"
FIXED = "008 860211i| anannbabn          |a ana      "
GENERAL = "100   $a20010125afrey50      ba0"


def record(leader, *lines):
    return Record.of(leader, [Field(line[:3], line[4:].replace("$", "\x1f")) for line in lines])


@pytest.fixture(scope="module")
def dialects():
    return Dialects(load_rulebook(), Options())


@pytest.mark.parametrize(
    "found",
    [
        record(MARC21, "040   $aDLC", "150   $aCats"),
        record("", FIXED, "150   $aart"),
        record("", FIXED.rstrip(), "150   $aart"),
        record("", "100 1 $aSand, George"),
        record("", "100   $aSand, George"),
        record("", "100 0 $a50 Cent"),
        record("", "110 2 $aUnesco"),
        record("", "150   $a猫"),
        record("", "150   $aFlying machines", "260   $iSee$aAirplanes"),
        record("", "180   $xHistory"),
        record("00000xz  a2200000n  4500", "001 1"),
        record("00000dz  a2200000n  4500", "001 1"),
    ],
)
def test_marc21_is_known(dialects, found):
    assert dialects.reader(found).name == "marc21"


@pytest.mark.parametrize(
    "found",
    [
        record("00000nz   2200000   45  ", GENERAL, "250   $aConférences", "320   $aVoir le nom"),
        record("00000nz   2200000   4500", "250   $aConférences"),
        record("", "008 Tp5", GENERAL, "200  1$aSand"),
        record("", "008 Td8", "250   $aChats"),
        record("", "150   $ay$b0", "210 02$aUnesco"),
        record("", "150   $ay"),
        record("", "040   $aDLC", FIXED, "250   $aChats"),
        record("", GENERAL, "260   $aFrance$dParis"),
        record("", "100   $ba$cslv", "250   $aMačke"),
        record("", "245   $aSand$tŒuvres"),
        record("00000nx   2200000   45  ", "040   $aDLC", GENERAL, "250   $aChats"),
        record("00000dx   2200000   45  ", "001 1"),
    ],
)
def test_unimarc_stays_unimarc(dialects, found):
    assert dialects.reader(found).name == "unimarc"


@pytest.mark.parametrize(
    "book",
    [
        "LDR 00000nam#a2200000#a#4500\n001 b\n040 ##$aDLC\n100 1#$aSand, George.\n245 10$aIndiana",
        "001 b\n100 1#$aSand, George.\n245 10$aIndiana\n260 ##$aParis",
        "001 b\n008 860211s1832####fr############000#1#fre##\n245 00$aIndiana\n250 ##$a2e éd.",
        "001 b\n245 00$aIndiana /$cGeorge Sand.\n650 #0$aWomen",
    ],
)
def test_a_bibliographic_record_is_rejected_as_one(book):
    graph = convert(f"{book}\n\n001 1\n150 ##$aCats")
    assert graph.values("?x a skos:Concept") == {"http://x.example/1"}
    assert graph.codes == ["record-not-authority"]
    assert "bibliographic" in graph.findings[0]["message"]


def test_a_classification_record_is_rejected_as_one():
    graph = convert("LDR 00000nw##a2200000n##4500\n001 c\n040 ##$aDLC\n153 ##$a636.8\n\n001 1\n150 ##$aCats")
    assert "classification" in graph.findings[0]["message"]


def test_one_file_may_hold_both_formats():
    graph = convert("001 1\n250 ##$aChats$xMoeurs\n\n001 2\n150 ##$aChiens$xMoeurs")
    assert graph.values("?s a skos:Concept ; skos:prefLabel ?x") == {"Chats -- Moeurs", "Chiens--Moeurs"}


def test_the_option_overrides_what_is_detected():
    assert convert("001 1\n150 ##$aart", marc="marc21").has(':1 skos:prefLabel "art"@fr')
    assert convert("001 1\n151 ##$aX\n260 ##$aChats", marc="unimarc").has(':1 skos:prefLabel "Chats"@fr')


def test_a_unimarc_record_is_not_read_as_marc21_on_request():
    graph = convert(
        f"LDR 00000nx###2200000###45##\n001 u\n{GENERAL}\n200 #1$aSand\n\n001 1\n150 ##$aCats", marc="marc21"
    )
    assert graph.codes == ["record-not-authority"]


@pytest.mark.parametrize("marc", [None, "marc21"])
def test_a_harvested_deletion_withdraws_a_record(marc):
    graph = convert("001 1\n150 ##$aCats", "LDR 00000dx###2200000###45##\n001 1", marc=marc)
    assert graph.has(":1 a skos:Concept ; owl:deprecated true")
