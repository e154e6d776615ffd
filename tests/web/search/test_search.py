import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.site import BASE

from unimarc2rdf.web.search import words


def found(site, query):
    return [result["id"] for result in site.get("/search", {"q": query}, accept="application/json").json["results"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("geo SAND", ["sand"]),
        ("eorge", []),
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
