"""One change to a complete record gives one finding, or none."""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.checked import SAND, TWAIN, changed, check, fixed

from unimarc2rdf import ConfigError
from unimarc2rdf.checks import fields, records, values
from unimarc2rdf.checks.codes import KINDS

# The record, the code and the tag that must be found, and the change.
FAULTS = [
    (SAND, "relator-unknown", "200", ["200 #1$aSand$bGeorge$4071"]),
    (TWAIN, "relator-unknown", "400", ["400 1#$aClemens, Sam$4atu"]),
    (SAND, "field-missing", "152", ["152"]),
    (SAND, "field-missing", "801", ["801"]),
    (SAND, "field-missing", "801", ["801 #0$a$b"]),
    (SAND, "field-repeated", "152", ["+152 ##$aRDA"]),
    (SAND, "field-repeated", "005", ["+005 20020125120000.0"]),
    (SAND, "element-missing", "100", ["100 ##$a||||||||afrey50######ba0"]),
    (SAND, "element-missing", "100", ["100 ##$a20010125afrey########ba0"]),
    (SAND, "type-contradicted", "LDR", ["LDR 00000nx##b2200000###45##"]),
    (SAND, "heading-rival", "200", ["+200 #1$aDudevant$bAurore"]),
    (SAND, "partner-missing", "400", ["400 #1$6a01$aDupin"]),
    (SAND, "partner-missing", "400", ["400 #1$6a01500$aDupin", "700 #1$6a01400$aДюпен"]),
    (SAND, "indicator-invalid", "200", ["200 #2$aSand"]),
    (SAND, "indicator-invalid", "801", ["801 ##$aFR$bXYZ"]),
    (SAND, "indicator-invalid", "440", ["440 ##$1200#5$aSand$1230##$aIndiana"]),
    (SAND, "subfield-missing", "200", ["200 #1$bGeorge"]),
    (SAND, "subfield-missing", "836", ["836 ##$bSand, G."]),
    (SAND, "subfield-repeated", "200", ["200 #1$aSand$aDupin"]),
    (SAND, "subfield-repeated", "400", ["400 #1$5f$5e$aDupin"]),
    (SAND, "subfield-repeated", "440", ["440 ##$1200#1$aSand$bG.$bA.$1230##$aIndiana"]),
    (SAND, "subfield-undefined", "400", ["400 #1$aDupin$vAurore"]),
    (SAND, "code-length", "100", ["100 ##$a20010125afrey50 ba0"]),
    (SAND, "code-length", "120", ["120 ##$aa"]),
    (SAND, "code-length", "400", ["400 #1$7ba0$aDupin"]),
    (SAND, "code-missing", "LDR", ["LDR 00000#x##a2200000###45##"]),
    (SAND, "code-unknown", "LDR", ["LDR 00000nx##a2200000z##45##"]),
    (SAND, "code-unknown", "100", ["100 ##$a20010125afrey50######qq0"]),
    (SAND, "code-unknown", "100", ["100 ##$a20010125afreq50######ba0"]),
    (SAND, "code-unknown", "120", ["120 ##$aaz"]),
    (SAND, "code-unknown", "400", ["400 #1$5w$aDupin"]),
    (SAND, "code-unknown", "400", ["400 #1$5f1$aDupin"]),
    (SAND, "code-unknown", "400", ["400 #1$7qq$aDupin"]),
    (SAND, "code-unknown", "300", ["300 0#$7ba2yba0y$aRomancière"]),
    (SAND, "time-invalid", "005", ["005 20010125246000.0"]),
    (SAND, "date-invalid", "005", ["005 20010230120000.0"]),
    (SAND, "date-invalid", "100", ["100 ##$a20011345afrey50######ba0"]),
    (SAND, "date-invalid", "801", ["801 #0$aFR$bXYZ$c20010229"]),
    (SAND, "date-invalid", "801", ["801 #0$aFR$bXYZ$c2001"]),
    (SAND, "language-unknown", "101", ["101 ##$azzz"]),
    (SAND, "language-unknown", "101", ["101 ##$afre$czzz"]),
    (SAND, "language-unknown", "400", ["400 #1$8frezzz$aDupin"]),
    (SAND, "country-unknown", "102", ["102 ##$aJJ"]),
    (SAND, "country-unknown", "801", ["801 #0$aJJ$bXYZ"]),
    (SAND, "script-contradicted", "700", ["700 #1$7ba0yba0y$8rusrus$aСанд$bЖорж"]),
    (SAND, "number-invalid", "010", ["010 ##$a0000000121032692"]),
    (SAND, "number-invalid", "400", ["400 #1$oISNI 0000 0001 2103 2692$aDupin"]),
    (SAND, "standard-number-invalid", "051", ["051 ##$aT-034.524.680-2"]),
    (SAND, "standard-number-invalid", "052", ["052 ##$a0000-0000-D07A-0090-R"]),
    (SAND, "standard-number-invalid", "061", ["061 ##$aFR-Z03-98"]),
    (TWAIN, "field-missing", "008", ["008"]),
    (TWAIN, "field-missing", "040", ["040"]),
    (TWAIN, "field-repeated", "040", ["+040 ##$aABC"]),
    (TWAIN, "field-repeated", "100", ["+100 1#$aSnodgrass, Quintus"]),
    (TWAIN, "element-missing", "008", [fixed(0, "||||||")]),
    (TWAIN, "code-missing", "008", [fixed(9, "#")]),
    (SAND, "type-contradicted", "LDR", ["LDR 00000nx##j2200000###45##"]),
    (TWAIN, "indicator-invalid", "100", ["100 2#$aTwain, Mark"]),
    (TWAIN, "indicator-invalid", "400", ["400 10$aClemens, Sam"]),
    (TWAIN, "subfield-missing", "400", ["400 1#$d1835-1910"]),
    (TWAIN, "subfield-repeated", "100", ["100 1#$aTwain, Mark,$d1835-$d1910"]),
    (TWAIN, "subfield-undefined", "670", ["670 ##$aRoughing it$x1872"]),
    (TWAIN, "code-length", "008", [fixed(0, "")[:24]]),
    (TWAIN, "code-missing", "008", [fixed(33, "#")]),
    (TWAIN, "code-unknown", "008", [fixed(32, "q")]),
    (TWAIN, "code-unknown", "LDR", ["LDR 00000nz##a2200000x##4500"]),
    (TWAIN, "code-unknown", "400", ["400 1#$wq$aClemens, Sam"]),
    (TWAIN, "code-unknown", "400", ["400 1#$wnnnq$aClemens, Sam"]),
    (TWAIN, "date-invalid", "008", [fixed(0, "011345")]),
    (TWAIN, "language-unknown", "040", ["040 ##$aXYZ$bzzz"]),
    (TWAIN, "partner-missing", "400", ["400 1#$6880-01$aClemens, Sam"]),
    (TWAIN, "partner-missing", "880", ["880 1#$6400-01/(N$aКлеменс, Сэм"]),
    (TWAIN, "standard-number-invalid", "020", ["020 ##$a0306406153"]),
    (TWAIN, "standard-number-invalid", "022", ["022 ##$a0317-8472"]),
]
# The record, the rule that might be tempted, and the change.
NO_FAULTS = [
    (SAND, "relator-unknown", ["200 #1$aSand$bGeorge$4070$4vre"]),
    (TWAIN, "relator-unknown", ["400 1#$aClemens, Sam$4aut$4http://id.loc.gov/vocabulary/relators/aut"]),
    (SAND, "field-missing", ["005", "101", "102", "120", "400", "810"]),
    (SAND, "field-missing", ["LDR 00000dx##a2200000###45##", "100", "152", "801"]),
    (SAND, "field-repeated", ["+801 #2$aFR$bABC", "+152 ##$a"]),
    (SAND, "element-missing", ["100 ##$a20010125|fre|50######|||"]),
    (SAND, "type-contradicted", ["LDR 00000nx###2200000###45##"]),
    (SAND, "type-contradicted", ["LDR 00000nx##j2200000###45##", "801 #0$aFR$bBnF"]),
    (TWAIN, "element-missing", [fixed(9, "|")]),
    (SAND, "heading-rival", ["+200 #1$aСанд$bЖорж"]),
    (SAND, "heading-rival", ["+200 #1$7ba0yba0a$aSand$bŽorž"]),
    (SAND, "partner-missing", ["400 #1$6a01400$aDupin", "+400 #1$6a01$aДюпен"]),
    (SAND, "indicator-invalid", ["200 #|$aSand", "400 #9$aDupin"]),
    (SAND, "indicator-invalid", ["440 ##$1200#1$aSand$1230##$aIndiana", "430 ##$1200#1$aSand$1230##$aLélia"]),
    (SAND, "subfield-missing", ["500 #1$3026386925", "801 #0$aFR$bAbes"]),
    (SAND, "subfield-repeated", ["200 #1$aSand$cromancière$cbaronne$a"]),
    (SAND, "subfield-undefined", ["400 #1$9x$9y$Qz$aDupin"]),
    (SAND, "subfield-undefined", ["999 77$a1$a2$6a09", "+999 ##$q", "290 55$ax$ay", "809 55$ax$ay"]),
    (SAND, "code-length", ["100 ##$a20010125afrey0103####ba", "400 #1$5f$7ba$8fre$aDupin", "154 ##$ax"]),  # 1991
    (SAND, "code-missing", ["LDR"]),
    (SAND, "code-unknown", ["400 #1$5z|xxx$7ba0yba0y$8frefre$aDupin", "120 ##$a|a"]),
    (SAND, "time-invalid", ["005 20010125235959.0"]),
    (SAND, "time-invalid", ["005 20010125"]),
    (SAND, "date-invalid", ["801 #0$aXX$bXYZ$c20010000", "010 ##$a0000000121032683"]),
    (SAND, "standard-number-invalid", ["051 ##$aT-034.524.680-1", "052 ##$aISAN 0000-0000-D07A-0090-Q"]),
    (SAND, "standard-number-invalid", ["061 ##$aFR-Z03-98-00212"]),
    (TWAIN, "field-missing", ["005", "370", "400", "670"]),
    (TWAIN, "code-length", [fixed(0, "").rstrip("#")]),
    (TWAIN, "code-unknown", ["400 1#$wnnaa$aClemens, Sam", fixed(32, "|")]),
    (TWAIN, "partner-missing", ["400 1#$6880-01$aClemens, Sam", "880 1#$6400-01/(N$aКлеменс, Сэм"]),
    (TWAIN, "partner-missing", ["880 1#$6400-00/(N$aКлеменс, Сэм"]),
    (TWAIN, "subfield-undefined", ["090 77$a1$a2", "690 77$a1$a2", "400 1#$aClemens, Sam$9x"]),
    (TWAIN, "standard-number-invalid", ["020 ##$a0306406152 (pbk.)", "022 ##$a0317-8471$z0317-8472"]),
]


def name(value):
    return {SAND: "unimarc", TWAIN: "marc21"}.get(value, value) if isinstance(value, str) else " ".join(value)


@pytest.mark.parametrize(("record", "code", "tag", "lines"), FAULTS, ids=name)
def test_a_fault_is_found_once_and_alone(record, code, tag, lines):
    _, findings = check(changed(record, *lines), language="eng")
    assert [(one.code, one.tag, one.id, one.record) for one in findings] == [(code, tag, "1", 1)]


@pytest.mark.parametrize(("record", "code", "lines"), NO_FAULTS, ids=name)
def test_what_the_format_allows_is_no_fault(record, code, lines):
    assert check(changed(record, *lines), language="eng")[1] == []


def test_every_rule_has_a_case_of_each_sort():
    codes = {rule.code for rule in (*records.RULES, *fields.RULES, *values.RULES)}
    assert codes <= {case[1] for case in FAULTS} & {case[1] for case in NO_FAULTS}


@pytest.mark.parametrize("tag", ["001", "100", "152", "801"])
def test_a_missing_mandatory_field_is_an_error_under_its_tag(tag):
    summary, findings = check(changed(SAND, tag))
    assert [(one.code, one.tag) for one in findings if one.level == "error"] == [("field-missing", tag)]
    assert summary.converted == 1


def test_a_message_names_the_codes_that_would_be_right():
    [finding] = check(changed(SAND, "120 ##$aaz"))[1]
    assert finding.message == '"z" is not a code for $a/1. Make it a or b.'


def test_a_leader_whose_blanks_were_collapsed_is_read_where_its_codes_stand():
    assert check(changed(SAND, "LDR  nx a22 3 45"))[1] == []


def test_comarc_keeps_the_elements_of_100_in_subfields():
    _, findings = check(changed(SAND, "100 ##$a20010125$ba$cslv$gba"))
    assert [one for one in findings if one.level == "error"] == []


def test_a_local_mapping_changes_the_format(tmp_path):
    mapping = tmp_path / "local.toml"
    mapping.write_text('[unimarc.fields]\n152.mandatory = false\n340.mandatory = true\n810.codes = { "a/0" = "X" }')
    _, findings = check(changed(SAND, "152"), mapping=mapping)
    assert [(one.code, one.tag) for one in findings] == [("field-missing", "340"), ("code-unknown", "810")]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ('indicators = "01"', "both indicators"),
        ('codes = { "a-1" = "x" }', "not a subfield or a position"),
        ('codes = { a = "langauge" }', "'language'"),
        ('codes = { "a/0" = "record-staus" }', "'record-status'"),
        ("lengths = { a = [] }", "needs a list"),
    ],
)
def test_a_slip_in_a_local_format_names_its_key(tmp_path, row, words):
    mapping = tmp_path / "local.toml"
    mapping.write_text(f"[unimarc.fields.810]\n{row}")
    with pytest.raises(ConfigError, match=rf"local\.toml: unimarc\.fields\.810.*{words}"):
        check(SAND, mapping=mapping)


TAGS = "001 005 008 010 020 022 040 051 052 061 100 106 120 150 152 200 240 400 440 500 550 700 801 880"
PIECES = st.sampled_from([*"ab01679#| -T²٣é", "$a", "$c", "$1", "$1200", "$3", "$5", "$6", "$7", "$8", "$w", "2001"])
FIELDS = st.tuples(st.sampled_from(TAGS.split()), st.lists(PIECES, max_size=12).map("".join)).map(" ".join)


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from([SAND, TWAIN]), st.lists(FIELDS, max_size=5)), min_size=20, max_size=20))
def test_no_content_of_a_field_stops_the_check(changes):
    records = [changed(changed(record, f"001 {n}"), *lines) for n, (record, lines) in enumerate(changes)]
    summary, findings = check("\n".join([*records, changed(SAND, "001 last")]), out=io.BytesIO())
    assert summary.read == 21
    assert all(finding.level == KINDS[finding.code].level for finding in findings)
