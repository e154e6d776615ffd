import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.graphs import convert, convert_files

from unimarc2rdf import Field, Record
from unimarc2rdf.dialects import Dialects, Rejected
from unimarc2rdf.mapping import load_mapping, load_rulebook
from unimarc2rdf.settings.options import Options


def fixed(entered="860211", kind="a"):
    return f"008 {entered}nb#{kind}cannaabn##########|a#aac######"


@pytest.mark.parametrize(
    ("field", "said"),
    [
        ("360 ##$isubdivision$aSeeds$iunder plants", 'skos:note "subdivision Seeds under plants"@en'),
        ("663 ##$aSearch also under$bLee, Ann$bGary,$bAjar", 'skos:note "Search also under Lee, Ann; Gary, Ajar"@en'),
        ("670 ##$aA book, 1872:$bp. 3$uhttp://a.example/", 'dct:source "A book, 1872: p. 3", <http://a.example/>'),
        ("677 ##$aA small cat", 'skos:definition "A small cat"@en'),
        ("678 0#$aA poet.$bShe lived in Ulm.", 'skos:note "A poet. She lived in Ulm."@en'),
        ("681 ##$iExample under$aPets", 'skos:example "Example under Pets"@en'),
        ("688 ##$aEstablished 1986", 'skos:historyNote "Established 1986"@en'),
        ("053 #0$aPS1300$bPS1348", 'madsrdf:classification "PS1300-PS1348"'),
        ("083 04$z2$a85", 'madsrdf:classification "T2--85"'),
        ("856 40$uhttp://a.example/$kSECRET", "rdfs:seeAlso <http://a.example/>"),
        (fixed("680101"), 'dct:created "1968-01-01"^^xsd:date'),
        (fixed("671231"), 'dct:created "2067-12-31"^^xsd:date'),
    ],
)
def test_what_is_said_of_the_concept(marc21, field, said):
    assert marc21(f"150 ##$aA\n{field}").has(f":1 {said}")


@pytest.mark.parametrize("tag", ["371", "667", "675", "690", "952"])
def test_notes_for_cataloguers_are_private(marc21, tag):
    fields = f"100 1#$aA\n{tag} ##$aSECRET"
    assert b"SECRET" not in marc21(fields, profile="full").ntriples
    assert marc21(fields, include_private=True).has(':1 skos:editorialNote "SECRET"@en')


@pytest.mark.parametrize("status", "dsx")
def test_a_deleted_record_keeps_its_heading_and_names_its_successors(status):
    graph = convert(f"""
        LDR 00000{status}z##a2200000n##4500
        001 1
        150 ##$aOld
        450 ##$aOlder
        682 ##$iSplit into$aNew$iand$aNewer$0(DLC)sh 85021262

        001 2
        150 ##$aNew
    """)
    assert graph.has(':1 owl:deprecated true ; skos:prefLabel "Old"@fr ; skos:changeNote "Split into New and Newer"@fr')
    assert graph.has(":1 dct:isReplacedBy :2, <http://id.loc.gov/authorities/subjects/sh85021262>")
    assert not graph.has(":1 skos:altLabel ?o")


def test_a_leader_whose_blanks_were_collapsed(tmp_path):
    path = tmp_path / "in.xml"
    path.write_text(
        '<record><leader> dz a22 n 4500</leader><controlfield tag="001">1</controlfield>'
        '<datafield tag="150" ind1=" " ind2=" "><subfield code="a">Cats</subfield></datafield></record>'
    )
    assert convert_files(path, profile="full").has(':1 owl:deprecated true ; u2r:encodingLevel "full"')


@pytest.mark.parametrize("kind", "abcdefg")
def test_which_kinds_of_record_are_references(marc21, kind):
    graph = marc21(f"{fixed(kind=kind)}\n150 ##$aA")
    assert graph.has(":1 a u2r:ReferenceEntry") == (kind in "bceg") != graph.has(":1 a skos:Concept")


def test_a_name_reference_points_to_a_name_and_title(marc21):
    reference = f"{fixed(kind='c')}\n100 1#$aReger, M.$tDies irae\n664 ##$aSearch under$bReger, M.$tRequiem"
    assert marc21(reference, "100 1#$aReger, M.$tRequiem", "100 1#$aReger, M.").values(":1 rdfs:seeAlso ?x") == {
        "http://x.example/2"
    }


def test_every_mandatory_element_of_mlar_is_in_the_profile_full(marc21):
    fields = f"""
        005 20200102030405.0
        {fixed()}
        040 ##$aXxA$bfre$cXxB$dXxC$flocal
        043 ##$cfr
        100 1#$aSand, George
        400 1#$aDupin, Aurore
        500 1#$aSand, Maurice
        670 ##$aIndiana
    """
    graph = marc21(fields, leader="00000cz##a2200000o##4500", profile="full")
    assert graph.has("""
        :1 a skos:Concept, madsrdf:PersonalName ; u2r:recordStatus "corrected" ; u2r:encodingLevel "partial" ;
            dct:identifier "1" ; dct:created "1986-02-11"^^xsd:date ; dct:modified "2020-01-02T03:04:05"^^xsd:dateTime ;
            u2r:catalogueLanguage "fr" ; u2r:characterSet "ISO 10646" ; u2r:catalogueScript "Latn" ;
            u2r:descriptiveRules "AACR2" ; u2r:subjectSystem "local" ; u2r:headingStatus "provisional" ;
            u2r:originalAgency "XxA" ; u2r:transcribingAgency "XxB" ; u2r:modifyingAgency "XxC" ;
            u2r:undifferentiated false ; skos:prefLabel "Sand, George"@fr ; skos:altLabel "Dupin, Aurore"@fr ;
            skos:related ?son ; dct:source "Indiana" ; foaf:focus [ rdaa:P50097 "FR" ] ;
            skosxl:prefLabel [ u2r:transliteration "national standard" ]
    """)


def test_marc8_as_yaz_writes_it(tmp_path, program):
    source, legacy = tmp_path / "in.txt", tmp_path / "marc8.mrc"
    lines = [
        "00000nz  a2200000n  4500",
        "001 1",
        "040    $b eng",
        "100 1  $a Dvor\u030ca\u0301k, Łukasz",
        "400 1  $a Дворжак",
    ]
    source.write_text("\n".join(lines) + "\n\n", encoding="utf-8")
    recode = [program("yaz-marcdump"), "-i", "line", "-o", "marc", "-f", "utf-8", "-t", "marc8", "-l", "9=32", source]
    legacy.write_bytes(subprocess.run(recode, capture_output=True, check=True).stdout)
    graph = convert_files(legacy, profile="full")
    assert graph.literals(":1 skos:prefLabel|skos:altLabel ?x") == {"Dvořák, Łukasz@en", "Дворжак@und-cyrl"}
    assert graph.has(':1 u2r:characterSet "MARC-8"')


MAPPING = load_mapping()
DIALECTS = Dialects(load_rulebook(), Options(marc="marc21", profile="full", include_private=True))
TEXTS = st.sampled_from(
    ["", " ", ",", ".", "(", "A", "g", "1900", "-0001~", "[1,", "..", "/", "datl", "ortg", "=EQ", "(DLC)n1", "http://",
     "880-01", "100-00", "L:", "U:x", "v0-", "9999-", "Ж", "\x98"]
)  # fmt: skip
SUBFIELDS = st.lists(st.tuples(st.sampled_from("abdfgiklqstwxz0124679"), TEXTS), max_size=5)
TAGS = st.sampled_from([tag for tag, rule in MAPPING.marc21.fields.items() if rule.use != "none" and tag.isdecimal()])


@given(st.sampled_from(["100", "110", "130", "150"]), st.lists(st.tuples(TAGS, SUBFIELDS), min_size=20, max_size=40))
def test_no_field_however_odd_costs_the_record(tag, fields):
    heading = Field.of(tag, "1 ", [("a", "Name")])
    record = Record.of("", [heading, *(Field.of(tag, " 4", subfields) for tag, subfields in fields)])
    assert DIALECTS.read(record)[1].headings[0].text == "Name"


def test_a_live_record_without_a_heading_is_rejected():
    with pytest.raises(Rejected) as rejected:
        DIALECTS.read(Record.of("", [Field("001", "1"), Field.of("150", "  ", [("a", " ")])]))
    assert rejected.value.finding.code == "heading-missing"
