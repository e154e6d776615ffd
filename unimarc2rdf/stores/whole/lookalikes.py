"""Dates that Virtuoso holds equal, such as a year and its first day.

If one request deletes the one and inserts the other, the old one stays, and that may be a private date of birth.
"""

import re
from collections.abc import Collection

from ..base import MOST_VALUES, Store

_XSD = "http://www.w3.org/2001/XMLSchema#"
# Dates with or without a time, and years with or without a month. Virtuoso finds none of them by IN.
_TYPES = " || ".join(f'STRSTARTS(STR(DATATYPE(?o)), "{_XSD}{name}")' for name in ("date", "gYear"))
DATED = f"FILTER (isLiteral(?o) && ({_TYPES}))"
_DATES = re.compile(rf'^<([^>]*)> <([^>]*)> "([^"]*)"\^\^<{_XSD}(?:date|gYear)'.encode(), re.MULTILINE).findall


def meet_lookalikes(store: Store, graph: str, triples: bytes, cleared: Collection[str]) -> bool:
    """Whether one of these triples takes the place of a date that is another way to write the same instant."""
    new = {(s.decode(), p.decode(), o.decode()) for s, p, o in _DATES(triples)} if cleared else set()
    instants = {(s, p, _instant(o)) for s, p, o in new}
    subjects = sorted({s for s, _, _ in new}.intersection(cleared))
    for start in range(0, len(subjects), MOST_VALUES):
        values = " ".join(f"<{subject}>" for subject in subjects[start : start + MOST_VALUES])
        query = f"SELECT ?s ?p ?o WHERE {{ VALUES ?s {{ {values} }} GRAPH <{graph}> {{ ?s ?p ?o }} {DATED} }}"
        old = {(row["s"], row["p"], row["o"]) for row in store.select(query)}
        if any((s, p, _instant(o)) in instants for s, p, o in old - new):
            return True
    return False


def _instant(date: str) -> str:
    return date + "0000-01-01T00:00:00"[len(date.lstrip("-")) :]
