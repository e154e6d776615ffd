"""A language of cataloguing that cannot be right."""

import pytest
from support.graphs import convert

FRENCH, KOHA = "100 ##$a20010701afrey50######ba0", "152 ##$bNP"
GREEK, NOTE = "200 #1$aΔοκιμόπουλος", "340 ##$aΠοιητής."


def record(*fields):
    return "\n".join(["001 1", *fields])


@pytest.mark.parametrize(
    "fields",
    [
        [FRENCH, GREEK, NOTE],
        [FRENCH, KOHA, GREEK],
        [FRENCH, KOHA, "200 #1$aSmith", NOTE],
        ["040 ##$beng", "100 1#$aΔοκιμόπουλος", "678 ##$aΠοιητής."],
    ],
)
def test_it_is_a_warning_and_the_given_language_holds(fields):
    doubted, settled = convert(record(*fields), language=None), convert(record(*fields), language="gre")
    assert doubted.codes == ["language-contradicted"] and "--language" in doubted.findings[0]["message"]
    assert not doubted.has(":1 ?p ?o FILTER (LANG(?o) != '')")
    assert (settled.codes, settled.summary.warnings) == (["language-replaced"], 0)
    assert settled.has(":1 skos:prefLabel ?o FILTER (LANGMATCHES(LANG(?o), 'el'))")


@pytest.mark.parametrize(
    "fields",
    [
        [FRENCH, GREEK],
        [FRENCH, GREEK, "340 ##$aPoète."],
        [FRENCH, KOHA, GREEK, "340 ##$aPoète."],
        [FRENCH, KOHA, "200 #1$aRoux"],
    ],
)
def test_a_foreign_name_contradicts_nothing(fields):
    graph = convert(record(*fields), language="gre")
    assert graph.codes == [] and graph.has(":1 skos:prefLabel ?o FILTER (LANGMATCHES(LANG(?o), 'fr'))")


def test_a_given_language_that_cannot_be_right_either_does_not_hold():
    graph = convert(record(FRENCH, GREEK, NOTE), language="rus")
    assert graph.codes == ["language-contradicted"] and not graph.has(":1 ?p ?o FILTER (LANGMATCHES(LANG(?o), 'ru'))")


def test_where_the_letters_cannot_tell_a_key_lets_the_given_language_hold(tmp_path):
    (tmp_path / "local.toml").write_text("unimarc.trust-language = false")
    graph = convert(record(FRENCH, KOHA, "230 ##$a<A >barca"), language="por", mapping=tmp_path / "local.toml")
    assert graph.literals(":1 skos:prefLabel ?x") == {"A barca@pt"}


@pytest.mark.parametrize(("field", "code"), [("101 #7$agag$2iso639-3", None), ("101 ##$agag", "glg")])
def test_an_old_code_of_marc_is_one_only_in_marc_s_list(field, code):
    found = convert(record(field, "200 #1$aKarabel")).values("?e rdaa:P50102 ?x")
    assert found == ({f"http://id.loc.gov/vocabulary/iso639-2/{code}"} if code else set())
