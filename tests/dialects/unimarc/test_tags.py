import pytest
from support.graphs import convert


def variant(field, general="20010125afrey50######ba0", **options):
    graph = convert(f"001 1\n100 ##$a{general}\n250 ##$a0\n{field}\n", **options)
    (literal,) = graph.literals(":1 skos:altLabel ?x")
    return literal.rpartition("@")[2], graph.codes


@pytest.mark.parametrize(
    ("field", "tag"),
    [
        ("450 ##$8fretgl$aPusa", "tl"),
        ("450 ##$8fregag$aGatos", "gl"),
        ("450 ##$8freiri$aCait", "ga"),
        ("450 ##$8FREGER$aKatzen", "de"),
        ("450 ##$8fre|||$aMatous", "fr"),
        ("450 ##$8frechi$a猫", "zh"),
        ("450 ##$7ba0yea0y$8frejpn$a猫", "ja"),
        ("450 ##$8frejpn$aネコ", "ja"),
        ("450 ##$8frekor$a고양이", "ko"),
        ("450 ##$8freheb$aחתולים", "he"),
        ("450 ##$8fregrc$aAilouroi", "grc-latn"),
        ("450 ##$a猫", "und-hani"),
        ("450 ##$a猫の本", "und-jpan"),
        ("450 ##$a고양이", "und-kore"),
        ("450 ##$aድመት", "und-ethi"),
        ("450 ##$aКошки (animaux domestiques de compagnie)", "und-cyrl"),
        ("450 ##$8freeng$aCats (animaux)", "fr"),
        ("450 ##$8freeng$aCats$xMoeurs", "fr"),
        ("400 #1$8freeng$aSmith$f18XX-19XX", "en"),
        ("440 ##$8frerus$aTolstoï, Léon Nikolaïevitch$tВойна", "ru"),
        ("450 ##$8frerus$a1984", "ru"),
    ],
)
def test_the_tag_of_a_form(field, tag):
    assert variant(field) == (tag, [])


def test_han_letters_are_not_said_to_be_simplified():
    assert variant("450 ##$8frechi$a貓", script_tags="always")[0] == "zh-hani"


def test_a_wrong_script_code_is_a_finding():
    assert variant("450 ##$7ba0yba0y$8frerus$aКошки") == ("ru", ["script-contradicted"])


def test_an_unknown_language_code_is_never_published():
    assert variant("450 ##$8frezzz$aMatous") == ("fr", ["language-unknown"])


def test_any_language_is_written_in_the_script_that_100_names():
    assert variant("450 ##$aМушук", general="20010125auzby50######ca0")[0] == "uz-cyrl"


@pytest.mark.parametrize(
    "general",
    [
        "100 ##$a20010125agery50######ba0",
        "100 ##$a20010125AGERY50######BA0",
        "100 ##$a20010125|ger|||||||||||",
        "100 ##$a20010125agery50#ba0",
        "100 ##$a20010125agery0103#ba",
        "100 ##$a20010125ager",
        "100 ##$a20010125##############gery50#######",
        "100 ##$a20010125d2001####m##y0gery50######ba",
        "100 ##$a20010125#gery50#",
        "100 ##$a20010125$ba$cger$gba",
    ],
)
def test_100_is_read_as_it_is_found(general):
    graph = convert(f"001 1\n{general}\n250 ##$aKatzen\n")
    assert graph.has(':1 skos:prefLabel "Katzen"@de ; dct:created "2001-01-25"^^xsd:date')
    assert graph.codes == []


def test_comarc():
    graph = convert("""
        001 ##$an$bx$ca
        100 ##$ba$cslv$gba
        102 ##$asvn
        120 ##$ab$ba
        190 11$a1876$b05$c10
        200 #1$aCankar$bIvan
        400 #1$aZankar$bJohann$9ger

        001 ##$ad$bx$ca
        200 #1$aNihče
    """)
    assert graph.has('?s skos:prefLabel "Cankar, Ivan"@sl ; skos:altLabel "Zankar, Johann"@de ; foaf:focus ?e . '
                     '?e rdaa:P50097 "SI" ; rdaa:P50121 "1876-05-10"^^xsd:date')  # fmt: skip
    assert graph.literals("?s owl:deprecated true ; skos:prefLabel ?x") == {"Nihče@fr"}
    assert not graph.has("?s dct:identifier ?o")


def test_a_note_is_in_the_catalogue_language_unless_wholly_in_other_letters():
    graph = convert("001 1\n250 ##$aA\n300 0#$aEn russe : Русский писатель и драматург\n300 0#$aРусский писатель\n")
    assert graph.literals(":1 skos:note ?x") == {
        "En russe : Русский писатель и драматург@fr",
        "Русский писатель@und-cyrl",
    }


def test_an_entity_language_has_its_bibliographic_code():
    graph = convert("001 1\n101 ##$adeu$aSCR$aund$azxx$ade|$acmn\n200 #1$aA\n")
    assert {address[-4:] for address in graph.values("?e rdaa:P50102 ?x")} == {"/ger", "/hrv"}
