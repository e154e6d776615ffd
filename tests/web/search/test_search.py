import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.site import BASE, serving

from unimarc2rdf.web.search import words


def found(site, query):
    return [result["id"] for result in site.get("/search", {"q": query}, accept="application/json").json["results"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("geo SAND", ["sand"]),
        ("orge", []),
        ("sand romain", []),
        ("emile", ["ajar"]),
        ("E\u0301MI", ["ajar"]),
        ("mahfuz", ["mahfouz"]),
        ("oeuf", ["egg"]),
        ("lodz", ["a/b?c#d%41é"]),
        ("obrien", [".."]),
        ("o’brien", [".."]),
        ("brien", [".."]),
        ("лев толст", ["tolstoi"]),
        ("مَحْفُوظ", ["mahfouz"]),
        ("باشا نجيب", ["mahfouz"]),
        ("夏目漱石", ["soseki"]),
        ("漱石", ["soseki"]),
        ("そうせき", ["soseki"]),
        ("ﾅﾂﾒ", ["soseki"]),
        ("図書館", ["library"]),
        ("館書図", []),
        ("c++", ["cpp"]),
        ("martin 1900", ["martin-1"]),
        ("chats", ["cats", "old-cats"]),
        ("felins", ["felins"]),
        ("gens de lettres", []),
        ("secret", []),
        ("IT\\ICCU\\CFIV\\000001", ["IT\\ICCU\\CFIV\\000001"]),
        ('"sand" OR NEAR(* -', []),
        ("\0 \u0301", []),
        ("", []),
    ],
)
def test_words_are_found_by_their_beginnings(site, query, expected):
    assert found(site, query) == expected


def test_a_variant_refers_to_its_heading(site):
    assert site.get("/search?q=dupin").texts("//main//li/span[1]") == ["Dupin, Aurore, see Sand, George (1804-1876)"]
    assert site.get("/search?q=dupin&format=json").json == {
        "query": "dupin",
        "results": [
            {
                "uri": BASE + "sand",
                "id": "sand",
                "heading": "Sand, George (1804-1876)",
                "language": "fr",
                "type": "http://www.loc.gov/mads/rdf/v1#PersonalName",
                "state": "live",
                "variant": {"text": "Dupin, Aurore", "language": "fr"},
            }
        ],
        "more": False,
        "next": None,
        "total": 1,
        "totalIsExact": True,
        "corrected": [],
    }


def test_a_hidden_form_finds_the_heading_and_stays_hidden(site):
    assert site.get("/search?q=sant").texts("//main//li/span[1]") == ["Sand, George (1804-1876)"]


def test_the_name_itself_comes_before_those_that_begin_with_it(site):
    assert found(site, "martin") == ["martin-3", "martin-1", "martin-2"]


def test_a_query_past_the_limit_is_refused(site):
    assert site.get("/search", {"q": "a" * 1001}).status == 400


@given(st.text())
def test_any_text_holds_itself(text):
    assert words.holds(text, words.sought(text))


@given(st.text(max_size=20))
def test_any_query_is_answered(site, query):
    assert site.get("/search", {"q": query}).status == 200


@pytest.mark.parametrize(("text", "letter"), [("Éluard", "E"), ("1984", "#"), ("김", "가"), ("ガ", "か"), ("ბ", "ბ")])
def test_initials(text, letter):
    assert words.initial(words.key(text)) == letter


def test_a_surname_is_filed_before_its_compounds():
    filed = ["King", "King (Ontario)", "King, Stephen", "King-Hall, Anne", "Kingdom"]
    assert sorted(filed[2:] + filed[:2], key=words.filing) == filed


def test_a_qualifier_does_not_decide_the_direction():
    assert words.direction("محفوظ (romancier égyptien)") == "rtl"
    assert words.direction("Mahfouz (روائي مصري معاصر)") == "ltr"


@pytest.mark.parametrize(
    "query",
    [
        "0000000121666379",
        "0000 0001 2166 6379",
        "ISNI 0000 0001 2166 6379",
        "http://isni.org/isni/0000000121666379",
        "https://isni.org/isni/0000000121666379",
        "026361000",
        "026 361 000",
        "IdRef (ABES) 026361000",
        "PPN:026361000",
        "https://www.idref.fr/026361000/id",
        BASE + "sand",
        BASE + "sand#entity",
        "http://localhost/authority/sand",
    ],
)
def test_a_number_or_an_address_finds_its_record(site, query):
    assert found(site, query) == ["sand"]


@pytest.mark.parametrize("query", ["0000000121666378", "02636100", "http://viaf.org/viaf/26361000", "martin 1901"])
def test_a_number_is_never_taken_for_a_slip(site, query):
    assert found(site, query) == []


def test_arks_and_the_numbers_of_works():
    records = """
        001 1
        003 http://catalogue.bnf.fr/ark:/12148/cb11907966z
        200 #1$aHugo

        001 2
        051 ##$aT-034.524.680-1
        230 ##$aBoléro

        001 3
        017 7#$a11907966$2viaf
        200 #1$aAutre
    """
    with serving(records=records) as server:
        for query in ("ark:/12148/cb11907966z", "cb11907966z", "https://data.bnf.fr/ark:/12148/cb11907966z#about"):
            assert found(server, query) == ["1"]
        assert sorted(found(server, "11907966")) == ["1", "3"]
        assert found(server, "T-034.524.680-1") == found(server, "ISWC T0345246801") == ["2"]


@pytest.mark.parametrize(
    ("query", "meant", "expected"),
    [
        ("manzni", "manzoni", "IT\\ICCU\\CFIV\\000001"),
        ("amnzoni", "manzoni", "IT\\ICCU\\CFIV\\000001"),
        ("xanzoni", "manzoni", "IT\\ICCU\\CFIV\\000001"),
        ("manzonni alesandro", "manzoni alessandro", "IT\\ICCU\\CFIV\\000001"),
        ("manzoni alessnad", "manzoni alessand", "IT\\ICCU\\CFIV\\000001"),
        ("georgesand", "george sand", "sand"),
        ("geo rge sand", "george sand", "sand"),
        ("sans george", "sand george", "sand"),
        ("тослтой", "толстой", "tolstoi"),
        ("mratin 1900", "martin 1900", "martin-1"),
    ],
)
def test_a_slip_is_forgiven_and_told(site, query, meant, expected):
    answer = site.get("/search", {"q": query, "format": "json"}).json
    assert (answer["corrected"][0].lower(), answer["results"][0]["id"]) == (meant, expected)
    assert meant in site.get("/search", {"q": query}).texts("//*[@id='corrected']")[0].lower()


def test_results_are_counted_and_filtered_by_kind(site):
    assert site.get("/search?q=martin").texts("//*[@id='count'] | //*[@id='corrected']") == ["Results: 3"]
    for query in ("martin", "mar", "martni", "jean"):
        answer = site.get("/search", {"q": query, "kind": "PersonalName", "format": "json"}).json
        assert ([one["id"] for one in answer["results"]], answer["total"]) == (["martin-1", "martin-2"], 2)
    assert site.get("/search?q=026361000&kind=Topic&format=json").json["total"] == 0
    assert site.get("/search?q=martin&kind=FamilyName&format=json").json["total"] == 0
    assert site.get("/search?q=martin&kind=Nonsense").status == 400


def test_a_count_stops_where_the_pages_do():
    records = "\n".join(
        f"001 n{n}\n250 ##$aSorte {'ab'[n % 2]}{n}\n450 ##$aSortes {'ab'[n % 2]}{n}\n" for n in range(1002)
    )
    with serving(records=records) as server:
        assert server.get("/search?q=sorte").texts("//*[@id='count']") == ["Results: more than 1,000"]
        assert server.get("/search?q=sorte+a&page=21").texts("//*[@id='count']") == ["Results: 501"]
        assert len(server.get("/search?q=sorte+a&page=21").find("//*[@class='listing']/li")) == 1


def test_suggestions_show_nothing_hidden_or_private(site):
    (result,) = site.get("/suggest?q=sant").json["results"]
    assert (result["link"], result["variant"], result["kind"]) == ("/authority/sand", None, "Personal name")
    assert site.get("/suggest?q=secret").json["results"] == site.get("/suggest?q=secrte").json["results"] == []
