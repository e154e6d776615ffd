import pytest
from support.checked import SAND, TWAIN, changed, check, fixed


def lacking(summary):
    return {one.element for one in summary.mlar.elements if one.present < one.applies} - {"related"}


def test_the_elements_are_those_that_mlar_marks_as_mandatory():
    elements = check(SAND)[0].mlar.elements
    assert {one.element for one in elements if one.mandatory} == {
        *("status", "record-type", "encoding-level", "identifier", "entered", "version", "language"),
        *("character-sets", "script", "rules", "agency", "category", "heading", "citation"),
    }
    assert [one.element for one in elements if not one.mandatory] == [
        *("differentiated", "nationality", "variants", "related")
    ]


@pytest.mark.parametrize("record", [SAND, TWAIN])
def test_a_complete_record_meets_it(record):
    summary, _ = check(record)
    assert (summary.mlar.met, summary.mlar.complete, lacking(summary)) == (True, 1, set())


@pytest.mark.parametrize(
    ("record", "line", "elements"),
    [
        (SAND, "LDR", {"status", "record-type", "encoding-level"}),
        (SAND, "001", {"identifier"}),
        (SAND, "005", {"version"}),
        (SAND, "100", {"entered", "language", "character-sets", "script"}),
        (SAND, "100 ##$a20011345afrey50######ba0", {"entered"}),
        (SAND, "152 ##$bNP", {"rules"}),
        (SAND, "801 #3$aFR$bXYZ", {"agency"}),
        (SAND, "810 ##$a", {"citation"}),
        (TWAIN, "LDR 00000#z##a2200000###4500", {"status", "encoding-level"}),
        (TWAIN, "008", {"record-type", "entered", "differentiated"}),
        (TWAIN, "040 ##$cXYZ", {"language", "agency"}),
        (TWAIN, "670", {"citation"}),
    ],
)
def test_a_record_without_a_mandatory_element_does_not(record, line, elements):
    summary, _ = check(changed(record, line), language="eng")
    assert (summary.mlar.met, summary.mlar.complete, lacking(summary)) == (False, 0, elements)


@pytest.mark.parametrize("record", [changed(SAND, "102", "120", "400"), changed(TWAIN, fixed(32, "|"), "370", "400")])
def test_what_is_mandatory_only_if_it_applies_is_counted_apart(record):
    summary, _ = check(record)
    assert (summary.mlar.met, lacking(summary)) == (True, {"differentiated", "nationality", "variants"})


def test_an_element_is_counted_among_the_records_that_it_applies_to():
    topic = changed(SAND, "001 2", "200", "250 ##$aChats", "550 ##$31", "102", "120")
    summary, _ = check(SAND, topic, changed(TWAIN, "001 3"))
    counts = {one.element: (one.present, one.applies) for one in summary.mlar.elements}
    assert [counts[key] for key in ("differentiated", "script", "related")] == [(2, 2), (2, 2), (1, 3)]


def test_deleted_and_replaced_records_are_not_counted():
    deleted = "LDR 00000dx##a2200000###45##\n001 2\n"
    summary, _ = check(changed(SAND, "005", "200", "250 ##$aChats"), SAND, deleted)
    assert (summary.mlar.records, summary.mlar.met) == (1, True)
    assert summary.types == {"person": 1, "deleted": 1}
