import pytest

EDTF = "^^<http://id.loc.gov/datatypes/edtf>"


@pytest.mark.parametrize(
    ("coded", "literal"),
    [
        ("1835", '"1835"^^xsd:gYear'),
        ("183511", '"1835-11"^^xsd:gYearMonth'),
        ("18351130", '"1835-11-30"^^xsd:date'),
        ("1835-11-30$2edtf", '"1835-11-30"^^xsd:date'),
        ("1835-11-uu$2edtf", '"1835-11"^^xsd:gYearMonth'),
        ("-0069$2edtf", '"-0069"^^xsd:gYear'),
        ("18", '"18XX"' + EDTF),
        ("183u$2edtf", '"183X"' + EDTF),
        ("1564?$2edtf", '"1564?"' + EDTF),
        ("1564~$2edtf", '"1564~"' + EDTF),
        ("-0427~$2edtf", '"-0427~"' + EDTF),
        ("[1477, 1478]$2edtf", '"[1477,1478]"' + EDTF),
        ("[..1477]$2edtf", '"[..1477]"' + EDTF),
        ("1477/1480$2edtf", '"[1477..1480]"' + EDTF),
    ],
)
def test_a_coded_date_is_as_exact_as_the_record(marc21, coded, literal):
    graph = marc21(f"046 ##$f{coded}\n100 1#$aA")
    assert graph.has(f"<1#entity> rdaa:P50121 {literal}")
    assert graph.codes == []


@pytest.mark.parametrize("coded", ["1989-23-11", "19000229", "about 1900", "[]", "[1900,,1901]", "-9999-99", "196"])
def test_an_invalid_date_is_left_out(marc21, coded):
    graph = marc21(f"046 ##$f{coded}\n100 1#$aA")
    assert graph.codes == ["date-invalid"]
    assert not graph.has("?s rdaa:P50121 ?o")


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ("100 1#$aA,$d1835-1910", 'rdaa:P50121 "1835"^^xsd:gYear ; rdaa:P50120 "1910"^^xsd:gYear'),
        (
            "046 ##$f183511\n100 1#$aA,$d1835-1910",
            'rdaa:P50121 "1835-11"^^xsd:gYearMonth ; rdaa:P50120 "1910"^^xsd:gYear',
        ),
        ("046 ##$s1705$t1721\n100 1#$aA", f'rdaa:P50098 "1705/1721"{EDTF}'),
        ("046 ##$q1945$r1990\n110 2#$aA", 'rdaa:P50037 "1945"^^xsd:gYear ; rdaa:P50038 "1990"^^xsd:gYear'),
        ("046 ##$s1945\n110 2#$aA", 'rdaa:P50236 "1945"^^xsd:gYear'),
        ("003 DLC\n046 ##$s1945\n110 2#$aA", 'rdaa:P50037 "1945"^^xsd:gYear'),
        ("003 DLC\n046 ##$q1940$s1945\n110 2#$aA", 'rdaa:P50037 "1940"^^xsd:gYear ; rdaa:P50236 "1945"^^xsd:gYear'),
        ("003 DLC\n046 ##$s1962$t1965\n111 2#$aA", f'rdaa:P50039 "1962/1965"{EDTF}'),
        ("046 ##$k1832\n100 1#$aA,$d1804-1876.$tB", 'rdaw:P10219 "1832"^^xsd:gYear'),
        ("100 1#$aA\n548 ##$a1749-1832$4datl\n548 ##$a28.08.1749-$4datx", 'rdaa:P50121 "1749-08-28"^^xsd:date'),
        ("100 0#$aA\n548 ##$av100-v44$4datl", 'rdaa:P50121 "-0099"^^xsd:gYear ; rdaa:P50120 "-0043"^^xsd:gYear'),
        ("100 0#$aA\n548 ##$aca. 1500-$4datl", f'rdaa:P50121 "1500~"{EDTF}'),
        ("100 0#$aA\n548 ##$a1500-1520$4datw", f'rdaa:P50098 "1500/1520"{EDTF}'),
        ("110 2#$aA\n548 ##$a1945-$4datb", 'rdaa:P50037 "1945"^^xsd:gYear'),
        ("130 #0$aA\n548 ##$a1774$4datj", 'rdaw:P10219 "1774"^^xsd:gYear'),
        (
            "100 1#$aA\n370 ##$aLyon$bOslo$eBonn$fUlm",
            'rdaa:P50119 "Lyon"@en ; rdaa:P50118 "Oslo"@en ; rdaa:P50109 "Bonn"@en ; rdaa:P50346 "Ulm"@en',
        ),
        ("100 1#$aA\n370 ##$aCalw$0(DE-588)4009360-8", "rdaa:P50119 <https://d-nb.info/gnd/4009360-8>"),
        ("100 1#$aA\n043 ##$cXA-DE-BW", 'rdaa:P50097 "DE"'),
        (
            "100 1#$aA\n372 ##$aHumor\n374 ##$aPoets$aSpies",
            'rdaa:P50100 "Humor"@en ; rdaa:P50104 "Poets"@en, "Spies"@en',
        ),
        ("040 ##$bger\n100 1#$aA\n374 ##$aPoets$2lcsh", 'rdaa:P50104 "Poets"@en'),
        ("100 1#$aA\n377 ##$afre", "rdaa:P50102 <http://id.loc.gov/vocabulary/iso639-2/fre>"),
        ("100 1#$aA, W. H.\n378 ##$qWystan Hugh", 'rdaa:P50115 "Wystan Hugh"@en'),
        ("100 3#$aA\n376 ##$aDynasty", 'rdaa:P50051 "Dynasty"@en'),
        (
            "130 #0$aA\n370 ##$gPeru$cChile\n380 ##$aPlay",
            'rdaw:P10218 "Peru"@en ; rdaw:P10316 "Chile"@en ; rdaw:P10004 "Play"@en',
        ),
        (
            "130 #0$aA\n383 ##$bop. 3\n024 7#$aT-034.524.680-1$2iswc",
            'rdaw:P10333 "op. 3" ; rdaw:P10002 "ISWC T-034.524.680-1"',
        ),
        ("034 ##$dW0713000$eW0713000$fN0464500$gN0464500\n151 ##$aA", "wgs:long -71.5 ; wgs:lat 46.75"),
        ("034 ##$dE07930.0$eE07930.0$fS012.25$gS012.25\n151 ##$aA", "wgs:long 79.5 ; wgs:lat -12.25"),
    ],
)
def test_what_is_said_of_the_entity(marc21, fields, said):
    graph = marc21(fields)
    assert graph.has(f"<1#entity> {said}")
    assert graph.codes == []


@pytest.mark.parametrize(
    "fields",
    [
        "046 ##$f1804$g1876\n100 1#$aA,$d1804-1876.$tB",  # the author's dates are not the work's
        "100 1#$aA\n376 ##$amale",  # a slip for 375, which is private
        "100 1#$aA\n375 ##$amale",
        "034 ##$dE0100000$eE0100000$fN0100000$gN0100000$zMars\n151 ##$aA",
    ],
)
def test_what_is_not_said_of_the_entity(marc21, fields):
    assert len(marc21(fields).values("<1#entity> ?x ?o")) == 2  # its class and its access point


@pytest.mark.parametrize(
    "field",
    ["046 ##$f1970-03-17", "046 ##$f1970-03-17~", "046 ##$f[1970-03-17,1970-03-18]", "548 ##$a17.03.1970-$4datx"],
)
def test_the_birthday_of_a_living_person_is_private(marc21, field):
    (born,) = marc21(f"100 1#$aA\n{field}").values("?s rdaa:P50121 ?x")
    assert born.rstrip("?") == "1970"
    (born,) = marc21(f"100 1#$aA\n{field}", include_private=True).values("?s rdaa:P50121 ?x")
    assert "1970-03-17" in born


def test_a_traced_date_in_words_is_a_note(marc21):
    graph = marc21("100 0#$aA\n548 ##$a15. Jh.$4datl$wr$iLebensdaten")
    assert graph.values(":1 skos:note ?x") == {"Lebensdaten: 15. Jh."}
    assert not graph.has(":1 skos:related ?o")


def test_a_548_without_such_a_code_is_a_link(marc21):
    assert marc21("148 ##$a1914-1918\n548 ##$wg$a1900-1999", "148 ##$a1900-1999").has(":1 skos:broader :2")


def test_a_coded_gender_is_published_in_words_on_request(marc21):
    assert marc21("100 1#$aA\n375 ##$a2$2iso5218", include_private=True).has('<1#entity> rdaa:P50116 "female"@en')


@pytest.mark.parametrize(("status", "traced"), [("d", "17.03.1970-"), ("n", "17.03.1970"), ("n", "geb. 17.03.1970")])
def test_no_other_traced_date_tells_a_birthday(marc21, status, traced):
    graph = marc21(f"100 1#$aA\n548 ##$a{traced}$4datx", leader=f"00000{status}z##a2200000n##4500")
    assert not graph.has('?s ?p ?o FILTER (isLiteral(?o) && CONTAINS(STR(?o), "17"))')
