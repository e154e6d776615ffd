import pytest
from support.codec_samples import SAND, as_json, iso, line, xml

FORMS = [iso, xml, as_json, line]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("code", "meant"), [("\u0430", "a"), ("\u0441", "c"), ("\u03bf", "o"), ("ā", "a"), ("\uff41", "a"), ("ж", "ж")]
)
def test_a_code_that_looks_like_a_latin_letter_is_read_as_that(load, form, code, meant):
    found = load(form([("001", "1"), ("200", f" 1\x1f{code}Чехов\x1fbА.")]))
    assert found.records[0]["200"].subfields == [(meant, "Чехов"), ("b", "А.")]
    assert [(finding.code, finding.tag) for finding in found.findings] == [("subfield-code-foreign", "200")]


@pytest.mark.parametrize("form", [xml, as_json, line])
@pytest.mark.parametrize(
    ("unit", "words"), [("\x1fxa", "subfields"), ("\u0301\u0316", "marks"), ("\u0301\u200b\u0316", "marks")]
)
def test_a_run_past_the_limit_rejects_its_record_alone(load, form, unit, words):
    def record(count):
        return form([("001", "9"), ("250", "  \x1faa" + unit * count)])

    found = load("\n".join([record(60_000), record(499), form(SAND)]))
    assert (found.ids, found.codes) == (["9", "1"], ["record-unreadable"])
    assert "limit of 1,000" in found.messages
    assert words in found.messages


@pytest.mark.parametrize("form", FORMS)
def test_the_indicators_of_an_empty_field_are_no_text(load, form):
    assert load(form([*SAND, ("300", "0 ")])).records[0]["300"].content == "  "


@pytest.mark.parametrize("form", FORMS)
def test_comarc_has_subfields_in_001(load, form):
    fields = [("001", "  \x1fan\x1fbx"), ("100", "  \x1fba\x1fcslv\x1fgba"), SAND[2]]
    if form in (xml, as_json):  # these writers take any 00- for a control field
        content = form([("901", fields[0][1]), *fields[1:]]).replace("901", "001")
    else:
        content = line(fields).replace("001   \x1fan\x1fb", "001 ##$an$b") if form is line else iso(fields)
    assert load(content).fields == [fields]
