import subprocess
import unicodedata

import pytest
from lxml import etree
from support.codec_samples import LEADER, iso, xml

from unimarc2rdf.codec import read
from unimarc2rdf.codec.coded import declaring_unicode, is_intermarc
from unimarc2rdf.codec.writing import LAYOUTS

INTERMARC = "00000c0 ap22000002  45  "
PERSON = [("001", "FRBNF123456789"), ("100", "  \x1fw 0  b.fre.\x1faQuill\x1fmAdèle")]


def whole(path):
    findings = []
    records = list(read(path, on_finding=findings.append))
    assert [finding for finding in findings if finding.level != "info"] == []
    return records


@pytest.mark.parametrize("form", LAYOUTS)
def test_a_record_comes_back_from_every_form_with_its_leader(load, form):
    (record,) = load(iso(PERSON, leader=INTERMARC)).records
    layout = LAYOUTS[form]
    (again,) = load(layout.start + layout.encode(declaring_unicode(record)) + layout.end).records
    assert (again.leader[5:12], list(again), is_intermarc(again)) == ("c0 ap22", PERSON, True)


def test_records_are_found_again_after_damage(load):
    one = iso(PERSON, leader=INTERMARC)
    found = load(one + one[:60] + one)
    assert (found.fields, found.codes) == ([PERSON, PERSON], ["record-unreadable"])


def test_a_leader_alone_on_its_line(load):
    assert load(f"{INTERMARC}\n001 1\n100    $a Quill\n").records[0].leader == INTERMARC


def test_glosses_and_the_fields_of_linked_records_are_no_data(load):
    content = xml(PERSON, attributes=' format="InterXMarc_Complet"').replace(LEADER, INTERMARC + "<Pos>c</Pos>\n")
    content = content.replace("Quill", 'Quill<Pos Code="00" Sens="x">Q</Pos>\n')
    more = '<Alter><datafield tag="400"/></Alter><Attr Nom="IDPerenne">ark:/12148/cb1</Attr></record>'
    found = load(content.replace("</record>", more))
    assert found.fields == [[PERSON[0], ("003", "http://catalogue.bnf.fr/ark:/12148/cb1"), PERSON[1]]]
    assert (found.records[0].leader, found.codes) == (INTERMARC, [])


def test_the_real_file_in_iso_5426_agrees_with_yaz(corpus, program, tmp_path):
    path = corpus / "intermarc" / "all-types.mrc"
    command = [program("yaz-marcdump"), "-f", "iso5426", "-t", "utf-8", "-o", "marc", path]
    (judged := tmp_path / "yaz.mrc").write_bytes(subprocess.run(command, capture_output=True).stdout)
    ours, theirs = (
        [unicodedata.normalize("NFC", text).replace("°", "ʻ") for record in whole(file) for text in record.contents]
        for file in (path, judged)
    )
    assert ours == theirs
    assert sum(map(is_intermarc, whole(path))) == 213


@pytest.mark.parametrize("name", ["persons-sru", "subjects-sru", "music-sru", "agents-glossed", "works-glossed"])
def test_real_xml_keeps_every_subfield(corpus, name):
    path = corpus / "intermarc" / f"{name}.xml"
    tree = etree.parse(path, etree.XMLParser(recover=True))
    subfields = tree.xpath("//*[@format]/*/*[@code]")
    records = whole(path)
    assert [pair for record in records for field in record for pair in field.subfields] == [
        (subfield.get("code"), subfield.text or "") for subfield in subfields
    ]
    assert {(len(record.leader), is_intermarc(record)) for record in records} == {(24, True)}
