import csv
import io
import json
import re

import pytest
from support.checked import SAND, changed, check
from support.graphs import convert_files

import unimarc2rdf
from unimarc2rdf.checks.reports.overview import share

MARKUP = '<img src=x onerror="document.title=1"></td><script>document.title=2</script>'


def report(to, *files, **options):
    out = io.BytesIO()
    check(*files, out=out, to=to, **options)
    return out.getvalue()


def rows(*files, **options):
    """Those of the CSV report, without the notices of MLAR unless they alone are asked for."""
    listed = csv.DictReader(io.StringIO(report("csv", *files, **options).decode("utf-8-sig"), newline=""))
    return [row for row in listed if (row["code"] == "mlar-missing") == options.get("mlar", False)]


def many(count, *lines):
    """Each line may hold {n}."""
    record = changed(changed(SAND, "001 {n}", "200 #1$aSand {n}"), *lines)
    return "\n".join(record.format(n=n) for n in range(1, count + 1))


def test_json_and_csv_list_every_finding_in_the_order_of_the_input():
    records = many(30, "152", "200 #1$aSand")
    found = json.loads(report("json", records))
    listed = [(one["record"], one["code"]) for one in found["findings"] if one["level"] != "info"]
    assert listed[:3] == [(1, "field-missing"), (2, "field-missing"), (2, "heading-repeated")]
    assert listed == [(int(row["record"]), row["code"]) for row in rows(records)]
    assert [found["summary"][key] for key in ("read", "errors", "warnings")] == [30, 30, 29]
    assert found["summary"]["mlar"]["met"] is False


def test_the_tallies_count_types_languages_scripts_and_links():
    links = ["+500 #1$32", "+500 #1$33", "+500 #1$31", "+500 #1$aPersonne", "+550 ##$2lc$aNovelists"]
    sand = changed(SAND, "700 #1$8rusrus$aСанд", *links)
    summary, _ = check(sand, "001 2\n210 02$aRevue", "LDR 00000dx##a2200000###45##\n001 3", language="fre")
    assert summary.types == {"person": 1, "body": 1, "deleted": 1}
    assert (summary.languages, summary.scripts) == ({"fr": 3, "ru": 1}, {"Latn": 3, "Cyrl": 1})
    assert summary.link_health == {"found": 1, "deleted": 1, "left-out": 1, "absent": 1, "system": 1}


def test_csv_begins_with_the_mark_by_which_excel_knows_utf_8():
    assert report("csv", SAND) == b"\xef\xbb\xbfcode,level,file,record,id,heading,tag,message\r\n"


@pytest.mark.parametrize("text", ["=1+1", "+33", "-1", "027253139", "1234567890123456", "1914-1918", "12E3"])
def test_what_a_spreadsheet_would_compute_or_alter_stays_text(text):
    [row] = rows(changed(SAND, "152", f"001 {text}", f"200 #1$a{text}"))
    assert (row["id"], row["heading"]) == (f"'{text}", f"'{text}")


def test_other_text_is_left_as_it_is_in_csv():
    [row] = rows(changed(SAND, "152", "001 @SUM(A1)", '200 #1$aŒuvre, "x"; y'))
    assert (row["id"], row["heading"], row["tag"]) == ("'@SUM(A1)", 'Œuvre, "x"; y', "152")


def test_each_missing_element_of_mlar_is_named_in_json_and_csv_alone():
    records = changed(SAND, "810", "005") + "\n" + changed(SAND, "001 2", "200 #1$aMusset")
    assert [(row["id"], row["level"], row["tag"]) for row in rows(records, mlar=True)] == [
        ("1", "info", "'005"),
        ("1", "info", "810"),
    ]
    found = json.loads(report("json", records))
    assert ["Source citation" in one["message"] for one in found["findings"]] == [False, True]
    assert (found["summary"]["errors"], found["summary"]["warnings"]) == (0, 0)
    assert b"mlar-missing" not in report("text", records) + report("html", records)


def test_a_known_habit_is_one_notice_and_a_real_fault_stays():
    koha = many(40, "801", "152 ##$bNP", "200 ##$aSand {n}")
    _, findings = check(koha + "\n" + changed(SAND, "001 99", "801", "152 ##$bNP", "200 #5$aMusset"))
    assert [(one.code, one.level, one.id) for one in findings] == [("habit", "info", None)] * 2 + [
        ("indicator-invalid", "warning", "99")
    ]
    assert "801 (field-missing in 41 records)" in findings[0].message
    assert check(koha, convention="none")[0].errors == 40


@pytest.mark.parametrize(
    ("ignore", "left"), [("field-missing:801", ["152"]), ("field-missing:1--", ["801"]), ("field-missing", [])]
)
def test_a_code_can_be_ignored_in_one_field(ignore, left):
    assert [one.tag for one in check(changed(SAND, "152", "801"), ignore=ignore)[1]] == left


def test_a_code_with_no_tag_after_its_colon_is_refused():
    with pytest.raises(unimarc2rdf.ConfigError, match="field-missing:200"):
        check(SAND, ignore="field-missing:20")


def test_a_record_links_to_its_editor():
    records, link = changed(SAND, "152", '001 A&"1'), "https://staff.example/edit?authid={id}"
    assert [row["link"] for row in rows(records, record_link=link)] == ["https://staff.example/edit?authid=A%26%221"]
    assert b'href="https://staff.example/edit?authid=A%26%221"' in report("html", records, record_link=link)
    with pytest.raises(unimarc2rdf.ConfigError, match="record-link"):
        report("html", records, record_link="javascript:alert({id})")


def test_findings_with_the_same_words_are_one_line():
    text = report("text", many(200, "200 ##$aSand {n}", "400 ##$aDupin")).decode()
    assert text.startswith(
        "warning: indicator-invalid (400)\n"
        "  200, 400: Indicator 2 is blank. Make it 0 or 1.\n"
        "      in 200 records, such as record 1 (001 1), record 2 (001 2), record 3 (001 3)\n\n"
    )


def test_text_names_the_first_records_and_counts_the_rest():
    text = report("text", many(25, "500 #1$aNobody {n}")).decode()
    assert re.findall(r"record \d+ \(001 \d+\): Sand (\d+)", text) == [str(n) for n in range(1, 11)]
    assert "and 15 more" in text
    assert text.endswith("MLAR is met. Records with every mandatory element: 25 of 25.\n")


def test_a_record_cannot_steer_the_terminal():
    text = report("text", changed(SAND, "001 a\u202eb", "200 #1$aSa\x9b2Jnd", "500 #1$3\x07\u202e9")).decode()
    assert "record 1 (001 ab): Sa2Jnd" in text
    assert text.replace("\n", "").isprintable()


@pytest.mark.parametrize(("part", "shown"), [(0, "0%"), (1, "1%"), (500, "50%"), (999, "99%"), (1000, "100%")])
def test_a_share_is_not_rounded_to_all_or_none(part, shown):
    assert share(part, 1000) == shown


def test_the_page_does_not_grow_with_the_findings():
    small, large = (len(report("html", many(count, "152", "500 #1$aNobody {n}"))) for count in (150, 1500))
    assert large < 1.02 * small < 100_000


def test_the_page_shows_markup_as_text_and_needs_nothing_else(page, tmp_path):
    source, path = tmp_path / "<b>.txt", tmp_path / "report.html"
    source.write_text(many(5, "152") + "\n" + changed(SAND, "001 <i>", f"200 #1$a{MARKUP}", f"500 #1$a{MARKUP}x"))
    unimarc2rdf.check(source, path)
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(path.as_uri())
    assert (requests, complaints, page.title()) == ([path.as_uri()], [], f"Check of {source}")
    assert page.locator("img, script, i, h1 b").count() == 0

    links = page.locator("#link-unresolved")
    assert not links.locator("li").is_visible()
    links.locator("summary").click()
    assert links.locator("li").inner_text() == f"{MARKUP} record 6 (001 <i>)"
    assert MARKUP in links.locator("td").nth(1).inner_text()
    page.get_by_text("5 records", exact=True).click()
    assert page.get_by_text("Sand 5").is_visible()

    captions = [text.split(" of ")[0] for text in page.locator("caption").all_inner_texts()]
    assert captions == ["Record types", "Languages", "Scripts", "Links", "Mandatory", "Mandatory if it applies"]
    rules = page.locator("tr", has_text="Descriptive rules")
    assert "1 of 6" in rules.inner_text()
    bar, track = (rules.locator(name).bounding_box()["width"] for name in (".bar", ".track"))
    assert bar / track == pytest.approx(1 / 6, abs=0.01)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("unimarc/idref.xml", set()),
        ("unimarc/idref-deleted.xml", set()),
        ("unimarc/idref-collapsed-blanks.xml", set()),
        ("unimarc/sbn.mrc", set()),
        ("unimarc/koha-minimal.mrc", set()),
        ("unimarc/bnf-agents-subjects.xml", set()),
        ("marc21/lc-recent.mrc", set()),
        ("marc21/lc-twain.xml", set()),
        ("marc21/gnd-ada.mrc", set()),
        ("marc21/czech-oai.xml", set()),
    ],
)
def test_real_files_have_no_false_errors_and_every_finding_of_convert(corpus, name, errors):
    findings = []
    unimarc2rdf.check(corpus / name, on_finding=findings.append)
    assert {(one.code, one.tag) for one in findings if one.level == "error"} == errors
    assert {unimarc2rdf.Finding(**one) for one in convert_files(corpus / name).findings} <= set(findings)
