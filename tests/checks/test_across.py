"""Faults that only the whole input shows. A bar ends a record, and a semicolon a field."""

from pathlib import Path

import pytest
from support.checked import check, fixed

from unimarc2rdf.checks import across
from unimarc2rdf.checks.tables import Tables

DELETED = "LDR 00000dx##j2200000###45##"
MARC21 = f"{fixed(7, 'n').replace('|', 'a')};040 ##$aXYZ$beng"
CHILDREN = MARC21.replace("aza", "azb")


def file(text):
    """Records are numbered from 1, unless they say otherwise."""
    records = [record.strip().split(";") for record in text.split("|")]
    return "\n\n".join(
        "\n".join(
            sorted(fields + [f"001 {n}"] * all(one[:3] != "001" for one in fields), key=lambda one: one[0] != "L")
        )
        for n, fields in enumerate(records, 1)
    )


def found(*texts):
    findings = check(*map(file, texts), language="fre", ignore="field-missing")[1]
    return [(one.code, one.id, one.tag) for one in findings]


FAULTS = [
    ("id-repeated", "1", "001", "250 ##$aChats | 001 1;250 ##$aChiens"),
    ("heading-repeated", "2", "250", "250 ##$aChats | 250 ##$aCHATS."),
    ("heading-repeated", "2", "250", "152 ##$brameau;250 ##$aChats | 250 ##$aChats"),
    ("heading-repeated", "2", "200", "152 ##$brameau;200 #0$aColette | 152 ##$bfmesh;200 #0$aColette"),
    ("heading-repeated", "2", "200", "200 #0$aLev;200 #0$aЛев | 200 #0$aLev;200 #0$aЛев"),
    ("heading-repeated", "2", "150", f"{MARC21};150 ##$aCats | {MARC21};150 ##$aCats"),
    ("variant-is-heading", "2", "450", "250 ##$aChats | 250 ##$aFélidés;450 ##$aChats"),
    ("variant-is-heading", "2", "250", "250 ##$aFélidés;450 ##$aChats | 250 ##$aChats"),
    ("variant-is-heading", "2", "450", f"{MARC21};150 ##$aCats | {MARC21};150 ##$aFelidae;450 ##$aCats"),
    ("link-unresolved", "1", "550", "250 ##$aChats;550 ##$399$aMammifères"),
    ("link-to-deleted", "1", "550", f"250 ##$aChiens;550 ##$32$aLoup | {DELETED};250 ##$aLoups"),
    ("link-to-self", "1", "550", "250 ##$aChats;550 ##$31$aChat"),
    ("link-text-outdated", "2", "550", "250 ##$aChiens | 250 ##$aRenards;550 ##$31$aCanidés"),
    ("link-text-outdated", "2", "550", "250 ##$aChiens;450 ##$aCanidés | 250 ##$aRenards;550 ##$31$aCanidés"),
    ("link-text-outdated", "1", "550", f"{MARC21};150 ##$aFoxes;550 ##$aCanidae$02 | {MARC21};150 ##$aDogs"),
    ("link-unanswered", "2", "510", "210 02$aORTF | 210 02$aRadio France;510 02$5a$aORTF"),
    ("link-unanswered", "2", "515", "215 ##$aCeylan;515 ##$5b$32 | 215 ##$aSri Lanka"),
    ("link-unanswered", "2", "510", "210 02$aORTF;510 02$5a$32 | 210 02$aRadio France;510 02$5a$31"),
    ("link-unanswered", "2", "510", "210 02$aORTF;510 02$32 | 210 02$aRadio France;510 02$5a$31"),
    ("link-unanswered", "2", "551", f"{MARC21};151 ##$aCeylon;551 ##$wb$aSri Lanka | {MARC21};151 ##$aSri Lanka"),
    ("link-related-in-hierarchy", "2", "550", "250 ##$aAnimaux;550 ##$5h$32 | 250 ##$aChats;550 ##$31"),
]
NO_FAULTS = [
    ("heading-repeated", "250 ##$aMercure | 215 ##$aMercure | 250 ##$aC | 250 ##$aC++"),
    ("heading-repeated", f"250 ##$aChats | {DELETED};250 ##$aChats"),
    ("heading-repeated", "152 ##$brameau;250 ##$aChats | 152 ##$bfmesh;250 ##$aChats"),
    ("heading-repeated", "100 ##$a20010125aengy50######ba0;215 ##$aParis | 215 ##$aParis"),
    ("heading-repeated", f"{MARC21};150 ##$aCats | {CHILDREN};150 ##$aCats"),
    ("heading-repeated", f"{MARC21};150 ##$aHistory | {MARC21};180 ##$xHistory"),
    ("variant-is-heading", "250 ##$aChats;450 ##$achats | 210 02$aACT | 250 ##$aLois;450 ##$aAct"),
    ("variant-is-heading", "250 ##$aChats;450 ##$aMinets | 250 ##$aDandys;450 ##$aMinets"),
    ("variant-is-heading", f"{DELETED};250 ##$aMinets | 250 ##$aChats;450 ##$aMinets"),
    ("variant-is-heading", "LDR 00000ny##j2200000###45##;250 ##$aMinets | 250 ##$aChats;450 ##$aMinets"),
    ("link-text-outdated", "200 #1$aSand$bGeorge | 200 #1$aMusset;500 #1$31$aSAND, George;500 #1$31"),
    ("link-text-outdated", "200 #0$aLev;700 #0$aЛев | 200 #0$aSofia;500 #0$31$aЛев"),
    ("link-unanswered", "210 02$aORTF;510 02$5b$32 | 210 02$aRadio France;510 02$5a$aORTF"),
    ("link-unanswered", "215 ##$aA;515 ##$5a$32;515 ##$5b$32 | 215 ##$aB;515 ##$5a$31;515 ##$5b$31"),
    ("link-unanswered", "250 ##$aAnimaux | 250 ##$aChats;550 ##$5g$31"),
]


@pytest.mark.parametrize(("code", "id", "tag", "text"), FAULTS)
def test_a_fault_is_found_once(code, id, tag, text):
    assert found(text) == [(code, id, tag)]


@pytest.mark.parametrize(("code", "text"), NO_FAULTS)
def test_records_that_agree_are_no_fault(code, text):
    assert found(text) == []


def test_every_rule_has_a_case_of_each_sort():
    assert {rule.code for rule in across.RULES} <= {case[0] for case in FAULTS} & {case[0] for case in NO_FAULTS}


def test_each_link_of_a_cycle_is_found():
    cycle = "250 ##$aA;550 ##$5g$32 | 250 ##$aB;550 ##$5g$31"
    assert found(cycle) == [("link-cycle", "1", "550"), ("link-cycle", "2", "550")]


def test_a_replaced_record_counts_for_nothing():
    full = "250 #7$aChats;450 ##$aChiens;550 ##$5a$33$aLoup | 250 ##$aChats | 250 ##$aChiens"
    assert len(found(full)) == 5
    assert found(full, "250 ##$aFélidés") == []


def test_a_finding_is_placed_in_its_own_file():
    first, second = file("250 ##$aChats | 250 ##$aLoups"), file("001 7;250 ##$aChiens | 001 8;250 ##$aChats")
    [finding] = check(first, second, language="fre", ignore="field-missing")[1]
    assert (Path(finding.file).name, finding.record, finding.id) == ("1.txt", 2, "8")
    assert "the record with 001 1" in finding.message


def test_long_headings_are_quoted_where_they_differ():
    long = "Centre de recherche sur les " + "très " * 20
    text = file(f"210 02$a{long}anciens | 210 02$aAutre;510 02$31$a{long}modernes")
    [finding] = check(text, language="fre", ignore="field-missing")[1]
    assert 'très modernes", but' in finding.message
    assert 'très anciens".' in finding.message


def test_namesakes_get_one_finding_each_and_not_one_for_each_pair():
    text = " | ".join(["200 #1$aMartin", "200 #1$aDurand;400 #1$aMartin"] * 300)
    codes = [code for code, _, _ in found(text)]
    assert (codes.count("heading-repeated"), codes.count("variant-is-heading")) == (598, 300)


def test_the_work_of_the_index_grows_in_step_with_the_file(monkeypatch):
    """Counted in steps of SQLite's machine, which no other load disturbs."""
    steps, settle = [], Tables.settle

    def counting(tables):
        tables._db.set_progress_handler(lambda: steps.append(1), 100)
        settle(tables)

    def work(pairs):
        steps.clear()
        found(" | ".join(["200 #1$aMartin;500 #1$5a$31$aX", "200 #1$aDurand;400 #1$aMartin;500 #1$5b$31$aY"] * pairs))
        return len(steps)

    monkeypatch.setattr(Tables, "settle", counting)
    assert 3 < work(400) / work(100) < 5
