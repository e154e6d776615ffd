import pytest
from support.graphs import convert


def person(fields, **options):
    return convert(f"001 1\n{fields}\n200 #1$aA\n", **options)


@pytest.mark.parametrize(
    ("field", "address"),
    [
        ("009 http://catalogue.bnf.fr/ark:/12148/cb12652369s", "https://data.bnf.fr/ark:/12148/cb12652369s"),
        ("033 ##$ahttp://ark.bnf.fr/ark:/12148/cb11971971j/PUBLIC", "https://data.bnf.fr/ark:/12148/cb11971971j"),
        ("035 ##$aFRBNF119719719$zFRBNF12652369", "https://data.bnf.fr/ark:/12148/cb11971971j"),
        ("033 ##$ahttps://idref.fr/02787916x", "http://www.idref.fr/02787916X"),
        ("035 ##$a(Sudoc)027253139", "http://www.idref.fr/027253139"),
        ("035 ##$a(DLC)n  79021164", "http://id.loc.gov/authorities/names/n79021164"),
        ("033 ##$ahttps://authority.example/42", "https://authority.example/42"),
    ],
)
def test_another_agencys_record_is_an_exact_match(field, address):
    assert person(field).values(":1 skos:exactMatch ?x") == {address}


@pytest.mark.parametrize(
    ("field", "address"),
    [
        ("010 ##$a0000 0001 2114 268x$2VIAF", "https://isni.org/isni/000000012114268X"),
        ("035 ##$a0000-0002-1825-0097$2ORCID", "https://orcid.org/0000-0002-1825-0097"),
        ("017 7#$ahttp://orcid.org/0000-0002-1825-0097", "https://orcid.org/0000-0002-1825-0097"),
        ("035 ##$aQ692$2WIKIDATA", "http://www.wikidata.org/entity/Q692"),
        ("033 ##$ahttps://viaf.org/viaf/96994450/#Name", "http://viaf.org/viaf/96994450"),
    ],
)
def test_a_register_of_things_is_the_same_entity(field, address):
    graph = person(field)
    assert graph.values("<1#entity> owl:sameAs ?x") == graph.values(":1 rdfs:seeAlso ?x") == {address}
    assert not graph.has("?s skos:exactMatch ?o")


@pytest.mark.parametrize(
    "field",
    [
        "003 http://catalogue.bnf.fr/ark:/12148/cb12652369t",
        "003 http://www.idref.fr/027253138",
        "035 ##$a0000-0002-1825-0098$2ORCID",
        "010 ##$a12345",
    ],
)
def test_a_mistyped_number_is_a_finding_and_no_link(field):
    graph = person(field)
    assert graph.codes == ["number-invalid"]
    assert not graph.has("?s skos:exactMatch|owl:sameAs|rdfs:seeAlso ?o")


def test_035_gives_way_to_the_number_that_the_record_states():
    graph = person("033 ##$ahttp://catalogue.bnf.fr/ark:/12148/cb12652369s\n035 ##$aFRBNF119719719")
    assert graph.values(":1 skos:exactMatch ?x") == {"https://data.bnf.fr/ark:/12148/cb12652369s"}


def test_an_agency_that_publishes_under_its_own_base_does_not_match_itself():
    records = "001 027253139\n003 http://www.idref.fr/027253139\n250 ##$aA\n"
    assert not convert(records, base_uri="http://www.idref.fr/").has("?s skos:exactMatch ?o")


def test_an_exact_match_is_not_also_a_loose_one():
    graph = person("033 ##$ahttp://a.example/1\n822 #3$uhttp://a.example/1\n822 #3$uhttp://a.example/2")
    assert graph.values(":1 skos:relatedMatch ?x") == {"http://a.example/2"}
    assert graph.codes == ["match-contradicted"]


def test_a_withdrawn_address_is_no_match():
    assert not person("822 12$uhttp://a.example/1$z2020-01-01").has("?s skos:closeMatch ?o")


def test_a_user_adds_an_agency(tmp_path):
    mapping = tmp_path / "agency.toml"
    mapping.write_text("""
        [agencies.town]
        codes = ["FR-TOWN"]
        number = 'T\\d+'
        forms = ['https://town\\.example/auth/(T\\d+)']
        links = true
        heading = "https://town.example/id/{number}"
        thing = "https://town.example/id/{number}#it"
    """)
    graph = convert("001 1\n035 ##$a(FR-TOWN)T1\n200 #1$aA\n500 #1$3T2$aB\n", mapping=mapping)
    assert graph.has(":1 skos:exactMatch <https://town.example/id/T1> ; skos:related <https://town.example/id/T2>")
    assert graph.has("<1#entity> rdaa:P50316 <https://town.example/id/T2#it>")
