"""Linking four times the records is about four times the work, counted in steps of SQLite's machine."""

import pytest
from support.graphs import convert

from unimarc2rdf.linking.index import Index

MARC21 = "LDR 00000{status}z  a2200000n  4500\n"
LIVE, DELETED = MARC21.format(status="n"), MARC21.format(status="d")
# The fields of record n, which leads to record m.
SHAPES = {
    "by a 001 that is the agency's number too": LIVE + "001 {n}\n003 DE-101\n150 ##$aT{n}\n550 ##$0(DE-101){m}$aT{m}",
    "by the agency's number alone": LIVE + "001 x{n}\n035 ##$a(DE-101){n}\n150 ##$aT{n}\n550 ##$0(DE-101){m}$wg",
    "by a 001 in another case": "001 a{n}\n250 ##$aT{n}\n550 ##$3A{m}$aT{m}",
    "by heading": "001 {n}\n250 ##$aT{n}\n550 ##$5g$aT{m}",
    "by heading, to a record with another number": LIVE
    + "001 {n}\n003 DE-101\n150 ##$aT{n}\n550 ##$0(DE-101)9{m}$aT{m}",
    "to namesakes": "001 {n}\n200 #1$aMartin\n500 #1$aMartin",
    "to an author": LIVE + "001 {n}\n100 1#$aP{n}\n\n" + LIVE + "001 w{n}\n100 1#$aP{m}$tT{n}",
    "to an heir": DELETED + "001 d{n}\n010 ##$an7{n}\n100 1#$aD{n}\n\n" + LIVE + "001 {n}\n010 ##$zn7{m}\n100 1#$aP{n}",
    "from a record that is replaced": "001 {n}\n250 ##$aT{n}\n550 ##$3{m}\n\n001 {n}\n250 ##$aU{n}\n550 ##$3{m}",
}


@pytest.mark.parametrize("fields", SHAPES.values(), ids=SHAPES)
def test_the_work_grows_in_step_with_the_file(monkeypatch, fields):
    steps, resolve = [], Index.resolve

    def counting(index):
        index.db.set_progress_handler(lambda: steps.append(1), 100)
        resolve(index)

    def work(size):
        steps.clear()
        convert("\n\n".join(fields.format(n=1_000_000 + n, m=1_000_001 + n) for n in range(size)), language="ger")
        return len(steps)

    monkeypatch.setattr(Index, "resolve", counting)
    assert 3 < work(400) / work(100) < 5
