import pytest
from support.graphs import convert


def life(fields, heading="200 #1$aDurand", **options):
    graph = convert("\n".join(filter(None, ["001 1", fields, heading])), **options)
    born, died = (graph.values(f"?e rdaa:{term} ?x") for term in ("P50121", "P50120"))
    return "".join(born), "".join(died), graph.codes


@pytest.mark.parametrize(
    ("field", "born", "died"),
    [
        ("103 ##$a#18590522##19300707#", "1859-05-22", "1930-07-07"),
        ("103 ##$a#1430####?#1476####?", "1430?", "1476?"),
        ("103 ##$a#1859#1930", "1859", "1930"),
        ("103 ##$a###########19300707#", "", "1930-07-07"),
        ("103 ##$a#19..######....", "19XX", ""),
        ("103 ##$a#18#######$b#193######", "18XX", "193X"),
        ("103 ##$a#186?#####", "186X", ""),
        ("103 ##$a#1892-####", "1892", ""),
        ("103 ##$a#156404###$b#16160423#", "1564-04", "1616-04-23"),
        ("103 ##$a-0110####?-0028####?", "-0109?", "-0027?"),
        ("103 ##$a-0001#####", "0000", ""),
        ("103 ##$a-04..#####", "[-0498..-0399]", ""),
        ("103 ##$a#18500000#", "1850", ""),
        ("103 ##$a1850-03-04", "1850-03-04", ""),
        ("640 1#$f#1850####$i#1855####", "[1850..1855]", ""),
        ("640 2#$i#18550304#", "", "[..1855]"),
        ("103 ##$a||||||||||", "", ""),
        ("103 ##$a#18020226#\n640 1#$f#18020227#", "1802-02-27", ""),
    ],
)
def test_dates_of_birth_and_death(field, born, died):
    assert life(field) == (born, died, [])


@pytest.mark.parametrize("date", ["#19000229#", "#18501301#", "#18500431#", "vers 1850", "#185#03##x"])
def test_an_impossible_date_is_a_finding(date):
    assert life(f"103 ##$a{date}") == ("", "", ["date-invalid"])


def test_nobody_dies_before_birth():
    assert life("103 ##$a#1950#####$b#1905#####") == ("", "", ["dates-reversed"])


@pytest.mark.parametrize(
    ("dates", "born", "died"),
    [
        ("1921-", "1921", ""),
        ("1953-….", "1953", ""),
        ("....-1995", "", "1995"),
        ("<1782-1861>", "1782", "1861"),
        ("0354-0430", "0354", "0430"),
        ("1430?-1476?", "1430?", "1476?"),
        ("0384-0322", "", ""),
        ("0106-0043 av. J.-C.", "", ""),
        ("fl. 1783-1790", "", ""),
        ("1850-60", "", ""),
        ("1850", "", ""),
    ],
)
def test_only_plain_years_in_the_heading_are_a_life(dates, born, died):
    assert life("", f"200 #1$aDurand$f{dates}")[:2] == (born, died)


def test_the_birthday_of_someone_who_may_be_alive_is_private():
    assert life("103 ##$a#19200102#")[0] == "1920"
    assert life("103 ##$a#19191231#")[0] == "1919-12-31"
    assert life("103 ##$a#19500102#", "200 #1$aDurand$f1950-2001")[0] == "1950-01-02"
    assert life("103 ##$a#19500102#", include_private=True)[0] == "1950-01-02"


def test_the_dates_of_a_work_are_its_date_and_no_birth():
    graph = convert("001 1\n104 ##$ad1958$bd1974\n231 ##$aA\n640 6#$aDE$f#19590304#\n")
    assert graph.has('?e rdaw:P10219 "1958/1974"^^lcdt:edtf ; rdaw:P10317 "1959-03-04"^^xsd:date ; rdaw:P10316 "DE"')


def test_places_are_text_unless_linked():
    graph = convert("001 1\n200 #1$aA\n301 ##$bNohant\n640 1#$32$dParis\n\n001 2\n215 ##$aParis\n")
    assert graph.has('<1#entity> rdaa:P50119 <2#entity> ; rdaa:P50118 "Nohant"@fr')
    assert not graph.has("?s skos:related ?o")


def test_unknown_and_international_are_no_countries():
    graph = convert("001 1\n102 ##$aXX$aZZ$afr$aQ1\n200 #1$aA\n")
    assert (graph.values("?e rdaa:P50097 ?x"), graph.codes) == ({"FR"}, ["country-unknown"])


@pytest.mark.parametrize(
    ("field", "box"),
    [
        ("$de0790000$ee0863000$fn0200000$gs0120000", "POLYGON((79 -12, 86.5 -12, 86.5 20, 79 20, 79 -12))"),
        ("$q-1.5$r2$s48.25$t47", "POLYGON((-1.5 47, 2 47, 2 48.25, -1.5 48.25, -1.5 47))"),
        (
            "$q177$r-178$s-16$t-19",
            "MULTIPOLYGON(((177 -19, 180 -19, 180 -16, 177 -16, 177 -19)), "
            "((-180 -19, -178 -19, -178 -16, -180 -16, -180 -19)))",
        ),
    ],
)
def test_an_area_is_a_box(field, box):
    assert convert(f"001 1\n123 ##{field}\n215 ##$aA\n").values("?e geo:hasBoundingBox/geo:asWKT ?x") == {box}


@pytest.mark.parametrize("field", ["$dn0790000$fe0200000", "$de1900000$fn0200000", "$q1$r1$s1$t2", "$de0790000"])
def test_impossible_coordinates_are_a_finding(field):
    graph = convert(f"001 1\n123 ##{field}\n215 ##$aA\n")
    assert graph.codes == ["coordinates-invalid"]
    assert not graph.has("?e wgs:lat|geo:hasBoundingBox ?o")


def test_two_years_for_one_event_are_a_finding():
    assert life("103 ##$a#18800304#", "200 #1$aDurand$f1881-1950") == ("1880-03-04", "1950", ["dates-disagree"])
    assert life("103 ##$a#18800304#", "200 #1$aDurand$f18..-1950")[2] == []


def test_a_period_cannot_run_backwards():
    graph = convert("001 1\n231 ##$aA\n640 5#$f#1950####$i#1940####\n")
    assert (graph.values("?e rdaw:P10317 ?x"), graph.codes) == (set(), ["dates-reversed"])


def test_a_birthday_does_not_get_out_as_another_event():
    assert convert("001 1\n200 #1$aA\n640 0#$0Naissance$f#19500304#\n").values("?e rdaa:P50347 ?x") == {"1950"}


def test_the_years_of_a_family():
    assert convert("001 1\n220 ##$aMédicis$f1400-1737\n").values("?e rdaa:P50355 ?x") == {"1400/1737"}


@pytest.mark.parametrize(
    ("dates", "language"), [("1304-1379", "per"), ("2329-2398", "tha"), ("1304-1979", "fre"), ("1350-", "per")]
)
def test_years_of_another_calendar_are_not_published_as_gregorian(dates, language):
    born, died, codes = life("", f"200 #1$aA$f{dates}", language=language)
    assert (born, died, set(codes)) == ("", "", {"date-doubtful"})


def test_gregorian_years_in_a_persian_catalogue():
    assert life("", "200 #1$aA$f1925-2000", language="per") == ("1925", "2000", [])


def test_years_of_activity_are_no_life():
    assert life("", "200 #1$aSilva,$bJoão,$cfl.$f1620-1650") == ("", "", [])


def test_a_record_is_not_dated_in_another_calendar():
    graph = convert("001 1\n005 25490712101010.0\n100 ##$a13850712apery50######fa1\n250 ##$aA\n")
    assert (graph.has("?s dct:created|dct:modified ?o"), graph.codes) == (False, ["date-invalid", "date-invalid"])
