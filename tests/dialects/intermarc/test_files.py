"""The BnF's own records, held against the UNIMARC records that other libraries have for the same numbers."""

import pytest
from support.graphs import convert_files

import unimarc2rdf

BNF = "https://data.bnf.fr/ark:/12148/cb"


@pytest.fixture(scope="module")
def files(corpus):
    return sorted((corpus / "intermarc").iterdir())


@pytest.fixture(scope="module")
def others(corpus):
    return [corpus / "unimarc" / name for name in ("idref.xml", "koha-roubaix.mrc")]


@pytest.fixture(scope="module")
def ours(files):
    return convert_files(*files)


@pytest.fixture(scope="module")
def theirs(others):
    return convert_files(*others)


def of(number, path):
    return f"?c skos:exactMatch ?bnf FILTER(STRSTARTS(STR(?bnf), '{BNF}{number}')) ?c {path} ?x"


def test_every_record_with_a_heading_is_published_and_every_field_has_a_rule(files, ours):
    records = [record for file in files for record in unimarc2rdf.read(file)]
    headed = {record["001"].content for record in records if any(tag[0] == "1" for tag in record.tags)}
    assert (len(records), len(headed)) == (307, 305)
    assert ours.values("?c dct:identifier ?x") == headed
    assert {one["code"] for one in ours.findings if one["level"] == "error"} == {"heading-missing"}
    assert not ours.summary.uncovered


def test_the_ark_that_is_worked_out_is_the_one_in_003(files, ours):
    records = [record for file in files for record in unimarc2rdf.read(file) if "003" in record]
    arks = {BNF + record["003"].content.rpartition("/cb")[2] for record in records}
    assert len(arks) == 94 and arks <= ours.values("?c skos:exactMatch|rdfs:seeAlso ?x")


def test_no_mark_for_filing_is_left_in_a_label(ours):
    labels = ours.values("?c skos:prefLabel|skos:altLabel|rdfs:label ?x")
    assert [label for label in labels if "|" in label or "+*" in label or ":+" in label] == []


@pytest.mark.parametrize("number", ["12086504", "13195155", "11938968", "11886212"])
def test_names_are_the_same_in_unimarc(ours, theirs, number):
    assert ours.literals(of(number, "skos:prefLabel")) == theirs.literals(of(number, "skos:prefLabel")) != set()
    assert ours.values(of(number, "foaf:focus/a")) == theirs.values(of(number, "foaf:focus/a")) != set()


@pytest.mark.parametrize(
    ("number", "term"),
    [
        ("12086504", "rdaa:P50121"),
        ("11886212", "rdaa:P50121"),
        ("11886212", "rdaa:P50120"),
        ("11938968", "rdaw:P10219"),
    ],
)
def test_dates_are_the_same_as_far_as_both_go(ours, theirs, number, term):
    (year,), (date,) = (graph.values(of(number, f"foaf:focus/{term}")) for graph in (ours, theirs))
    assert date.startswith(year) and len(year) == 4


@pytest.mark.parametrize("number", ["12086504", "13195155", "11886212"])
def test_links_go_to_the_same_names(ours, theirs, number):
    path = "skos:related/(skos:prefLabel|rdfs:label)"
    assert ours.values(of(number, path)) == theirs.values(of(number, path)) != set()


def test_a_link_finds_the_unimarc_record_with_its_number(files, others):
    both = convert_files(*files, *others)
    assert both.has(
        ":FRBNF120865048 skos:related ?idref . ?idref dct:identifier '02882668X' ; skos:related :FRBNF120865048"
    )
