"""Years in headings, and the forms of EDTF. The EDTF is from the levels of its specification."""

import pytest
from support.graphs import convert

TERMS = {"born": "rdaa:P50121", "died": "rdaa:P50120", "active": "rdaa:P50098"}


def life(graph):
    return {name: found.pop() for name, term in TERMS.items() if (found := graph.values(f"<1#entity> {term} ?x"))}


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("eng", "1901−1980", {"born": "1901", "died": "1980"}),
        ("eng", "1901 -- 1980.", {"born": "1901", "died": "1980"}),
        ("eng", "b. 1901", {"born": "1901"}),
        ("eng", "d. ca. 1630", {"died": "1630~"}),
        ("eng", "1750-approximately 1827", {"born": "1750", "died": "1827~"}),
        ("eng", "active 1705-1721", {"active": "1705/1721"}),
        ("eng", "fl. 1972-", {"active": "1972/"}),
        ("fre", "18..-19..", {"born": "18XX", "died": "19XX"}),
        ("fre", "mort en 1630", {"died": "1630"}),
        ("rus", "ок. 1360—1430 гг.", {"born": "1360~", "died": "1430"}),
        ("rus", "ум. 1630", {"died": "1630"}),
        ("por", "m. 1630", {"died": "1630"}),
        ("chi", "约１８８１－１９３６", {"born": "1881~", "died": "1936"}),
        ("tur", "d. 1942", {}),  # here it is a birth
        ("eng", "1918", {}),
        ("eng", "active 17th century", {}),
        ("eng", "384-322 B.C.", {}),
        ("eng", "1300-1380 A.H.", {}),
        ("eng", "1750 or 1751-1827", {}),
    ],
)
def test_years_in_a_name(language, text, expected):
    unimarc = convert(f"001 1\n200 #1$aVarn$f{text}", language=language)
    assert life(unimarc) == life(convert(f"001 1\n100 1#$aVarn,$d{text}", language=language)) == expected


def test_the_year_of_a_meeting_gives_way_to_a_coded_one():
    assert convert("001 1\n210 12$aCongrès$d4$f2008$eLille").values("?e rdaa:P50039 ?x") == {"2008"}
    assert convert("001 1\n046 ##$s2008-05-02\n111 2#$aCongress$d(2008)").values("?e rdaa:P50039 ?x") == {"2008-05-02"}


@pytest.mark.parametrize(
    ("coded", "published"),
    [
        ("1950/..", "1950/.."),
        ("1950/", "1950/"),
        ("1950$lopen", "1950/.."),
        ("1950", "1950"),
        ("1985-04-12T23:20:30Z", "1985-04-12"),
        ("2001-34", "2001"),
        ("Y-17000", "Y-17000"),
        ("1950S2", "1950S2"),
        ("?2004-06-~11", "?2004-06-~11"),
        ("{1667,1668}", "{1667,1668}"),
        ("[..1760]", "[..1760]"),
    ],
)
def test_sound_edtf(coded, published):
    graph = convert(f"001 1\n046 ##$k{coded}$2edtf\n130 #0$aLantern")
    assert (graph.values("?e rdaw:P10219 ?x"), graph.codes) == ({published}, [])


@pytest.mark.parametrize("coded", ["1980-?02-03", "{1980-02-03,1980-02-04}", "1980-02-03T10:00:00"])
def test_no_form_of_a_date_tells_a_private_birthday(coded):
    [published] = convert(f"001 1\n046 ##$f{coded}\n100 1#$aVarn").values("?e rdaa:P50121 ?x")
    assert published.rstrip("?") == "1980"


def test_a_period_without_an_end_stays_open():
    assert convert("001 1\n220 ##$aRoux$f1500-").values("?e rdaa:P50355 ?x") == {"1500/.."}
    assert convert("001 1\n100 1#$aVarn\n548 ##$a1950-$4datw").values("?e rdaa:P50098 ?x") == {"1950/.."}


@pytest.mark.parametrize(
    ("coded", "expected"), [("1926", {"born": "1926", "died": "1990"}), ("1925", {"died": "1990"})]
)
def test_a_year_that_is_more_than_ten_from_the_heading_s_is_left_out(coded, expected):
    graph = convert(f"001 1\n103 ##$a {coded}\n200 #1$aVarn$f1936-1990")
    assert (life(graph), graph.codes) == (expected, ["dates-disagree"])
