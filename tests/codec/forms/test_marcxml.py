from xml.sax.saxutils import escape

import pymarc
import pytest
from support.codec_samples import BRONTE, CASTLES, SAND, THREE, collection, xml

from unimarc2rdf.codec import read
from unimarc2rdf.errors import InputError

CLEAN = collection(THREE)


def each(pattern, **how):
    return "".join(pattern.format(xml(fields, **how)) for fields in THREE)


def item(identifier, fields=None, status=""):
    metadata = f"<metadata>{xml(fields)}</metadata>" if fields else ""
    return f"<record><header{status}><identifier>{identifier}</identifier></header>{metadata}</record>"


def deleted(identifier, fields=None):
    return item(identifier, fields, ' status="deleted"')


def oai(*items):
    return f"<OAI-PMH><ListRecords>{''.join(items)}</ListRecords></OAI-PMH>"


FORMS = {
    "MARCXML": CLEAN,
    "indented": CLEAN.replace("><", ">\r\n  <"),
    "single quotes": CLEAN.replace('"', "'"),
    "prefix": f'<m:collection xmlns:m="info:lc/xmlns/marcxchange-v2">{each("{}", prefix="m:")}</m:collection>',
    "undeclared prefix": each("{}", prefix="m:", attributes=" x:id='1'"),
    "documents": each('<?xml version="1.0"?>\n{}\n'),
    "collections": collection([SAND]) + collection([BRONTE, CASTLES]),
    "SRU": f"<s:records xmlns:s='s'>{each('<s:record><s:recordData>{}</s:recordData></s:record>')}</s:records>",
    "SRU string": "".join(f"<record><recordData>{escape(xml(fields))}</recordData></record>" for fields in THREE),
    "SRU CDATA": each("<record><recordData><![CDATA[<?xml version='1.0'?>{}]]></recordData></record>"),
    "OAI-PMH": oai(*(item("x", fields) for fields in THREE)),
    "comments": CLEAN.replace("<record>", f"<!-- {xml([('001', 'old')])} --><record>").replace("Sand", "Sa<!-- -->nd"),
    "references": CLEAN.replace("ë", "&#xEB;").replace("Sand", "<![CDATA[Sand]]>"),
    "markup in text": CLEAN.replace("Sand", "S<i>an</i>d"),
    "outside DTD": '<!DOCTYPE collection SYSTEM "missing.dtd">' + CLEAN,
    "wrong declaration": '<?xml version="1.0" encoding="ISO-8859-1"?>' + CLEAN,
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "sign for a blank": CLEAN.replace('ind1=" "', 'ind1="#"').replace(' ind2=" "', ""),
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_every_wrapping_gives_the_same_records(load, content):
    found = load(content)
    assert (found.fields, found.codes) == (THREE, [])


@pytest.mark.parametrize(
    "second",
    [
        xml(BRONTE).replace("Bell", "<Bell"),
        xml(BRONTE)[:150],
        xml(BRONTE)[5:],
        xml(BRONTE).replace("Bell", "<!-- Bell"),
        xml(BRONTE).replace("Bell", "&own;"),
        xml(BRONTE).replace("Bell", "<i>" * 150 + "</i>" * 150),
        xml(BRONTE, attributes=' format="INTERMARC"'),
        "<record><recordData><diagnostic>No such record</diagnostic></recordData></record>",
    ],
)
def test_one_broken_record_does_not_end_the_file(load, second):
    found = load(f"<collection>{xml(SAND)}{second}{xml(CASTLES)}</collection>")
    assert (found.fields, found.codes) == ([SAND, CASTLES], ["record-unreadable"])


@pytest.mark.parametrize(
    ("typed", "meant"), [("a\x1bb", "ab"), ("a&#27;b", "ab"), ("a & b", "a & b"), ("&eacute;", "é")]
)
def test_what_xml_forbids_is_repaired_with_a_warning(load, typed, meant):
    found = load(CLEAN.replace("Sand", typed))
    assert (found.records[0]["200"]["a"], found.codes) == (meant, ["xml-repaired"])


def test_a_file_that_ends_between_two_records_is_not_taken_for_whole(load):
    found = load(CLEAN.removesuffix("</collection>"))
    assert (found.fields, found.codes) == (THREE, ["record-unreadable"])
    assert "</collection>" in found.messages


@pytest.mark.parametrize("before", ["", CLEAN])
def test_entities_are_refused(load, before):
    with pytest.raises(InputError, match="entities"):
        load(before + '<!DOCTYPE c [<!ENTITY e "Sand">]>' + CLEAN.replace("Sand", "&e;"))


def test_an_error_page_in_a_harvest_is_quoted(load):
    found = load(collection([SAND]) + "<html><h1>503 Try later</h1></html>" + collection([BRONTE]))
    assert (found.ids, found.codes) == (["1", "2"], ["noise-skipped"])
    assert "503 Try later" in found.messages


def test_embedded_data_become_embedded_fields(load):
    inner = '<datafield tag="200" ind1=" " ind2="1"><subfield code="a">Wilde</subfield></datafield>'
    content = f'<record><datafield tag="240"><embeddeddata>{inner}</embeddeddata></datafield></record>'
    assert load(content).fields == [[("240", "  \x1f1200 1\x1faWilde")]]


def test_a_subfield_without_a_code_is_not_dropped_in_silence(load):
    found = load(CLEAN.replace(' code="f"', ""))
    assert found.codes == ["field-skipped"]
    assert "1804-1876" in found.messages


@pytest.mark.parametrize(
    ("items", "number", "codes"),
    [
        ([item("oai:x:aut-1", SAND), deleted("oai:x:aut-7")], "7", []),
        ([item("oai:x:000555", BRONTE), deleted("oai:x:000555")], "2", []),
        ([deleted("oai:x:7")], "7", ["deletion-unconfirmed"]),
        ([deleted("oai:x:1", SAND)], "1", []),
    ],
)
def test_a_deleted_header_deletes_its_record(load, items, number, codes):
    found = load(oai(*items))
    assert (found.ids[-1], found.records[-1].leader[5:7], found.codes) == (number, "dx", codes)


def test_a_deletion_is_not_guessed_when_items_are_not_named_by_their_001(load):
    found = load(oai(deleted("oai:x:1"), item("oai:x:555", SAND)))
    assert ([record.leader[5] for record in found.records], found.codes) == (["n"], ["record-unreadable"])


def test_records_are_found_across_chunks(load):
    records = [[("001", str(number)), *BRONTE[1:]] for number in range(2500)]
    found = load(oai(*(item("x", fields) + "<!-- <record> -->" for fields in records)))
    assert (found.fields, found.codes) == (records, [])


@pytest.mark.parametrize("name", ["idref.xml", "sbn.xml", "bnf-agents-subjects.xml", "lrm-works-expressions.xml"])
def test_real_files_are_read_as_pymarc_reads_them(corpus, name):
    path = corpus / "unimarc" / name
    expected = [
        [(f.tag, f.data if f.control_field else list(map(tuple, f.subfields))) for f in record]
        for record in pymarc.parse_xml_to_array(str(path))
    ]
    assert expected == [[(f.tag, f.content if f.is_control else f.subfields) for f in record] for record in read(path)]
