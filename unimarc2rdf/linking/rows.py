"""What the index keeps of each authority. Worked out beside the mapping, so that it can be done in parallel."""

import re
from collections import Counter
from typing import Any

from ..addresses import heading_name
from ..agencies import Agencies
from ..mapping import Mapping
from ..model import Authority, Tracing

# Punctuation and blanks. Combining marks and the signs that tell headings apart (# + & and others) are neither.
_PUNCTUATION = re.compile(
    "[ !\"'()*,./:;<>?\\[\\\\\\]_`{|}¡«·»¿،؛؟\u2010-\u2027\u200e\u200f\u3001-\u3002\u3008-\u3011・，．（）-]+"
)
_SUBDIVISION = re.compile(r"[ .]*(?:--|—)[ .]*")
_RANKS = {"own": 0, "stated": 1, "former": 2}
DELETED_RANK = 3


def heading_key(text: str) -> str:
    """The same for headings that differ only in letter case and punctuation.

    A subdivision mark counts: "Art -- History" is not "Art history".
    """
    text = text.casefold()
    if "--" in text or "—" in text:
        text = _SUBDIVISION.sub("\t", text)
    return _PUNCTUATION.sub(" ", text).replace(" \t", "\t").replace("\t ", "\t").strip() or text


class Rows:
    """The rows for a run of records of one file. The columns are those of index.py."""

    def __init__(self, source: int) -> None:
        self.source = source
        self.records: list[tuple[Any, ...]] = []
        self.headings: list[tuple[str, str, int]] = []
        self.numbers: list[tuple[int, str, int, int]] = []
        self.links: list[tuple[Any, ...]] = []
        self.evidence: Counter[tuple[str, str]] = Counter()  # for owners.py

    def add(self, n: int, authority: Authority, mapping: Mapping, agencies: Agencies, entities: bool) -> None:
        """`n` counts the records of the whole run. Without `entities`, links between entities are not wanted."""
        kinds, live = mapping.kinds, authority.live
        state = "live" if live else "deleted" if authority.deleted else "reference"
        group = kinds[authority.kind].group if authority.kind else ""
        text = authority.headings[0].text if authority.headings else ""
        self.records.append((n, authority.name, self.source, state, authority.kind, group, authority.modified, text))
        if live:
            self.headings += {(heading_key(heading.text), authority.type, n): 0 for heading in authority.headings}
        for number in authority.numbers:
            self.numbers.append((n, number.name, self.source, _RANKS[number.standing] if live else DELETED_RANK))
        self._weigh(authority, agencies)
        for i, tracing in enumerate(authority.tracings):
            if entities or tracing.role != "entity":
                group = kinds[tracing.kind].group if tracing.kind else ""
                self.links.append((n, i, tracing.role, tracing.relation, group, *self._clues(tracing, agencies)))

    def _clues(self, tracing: Tracing, agencies: Agencies) -> tuple[Any, ...]:
        role, text, number, abroad = tracing.role, tracing.text, tracing.number, tracing.abroad
        fits = None
        if number and not abroad:
            fits = agencies.fitting(number)
            self.evidence["numbered", ""] += 1
            for agency in fits.split():
                self.evidence["fitting", agency] += 1
        # A parallel heading may read like the record's own, and another system's headings are not in the input.
        key = heading_key(text) if text and role not in ("parallel", "system", "counterpart") else None
        spare: str | None = abroad if abroad and agencies.has_address(abroad) else number
        if not spare:
            type = f"{tracing.system} {tracing.type}" if tracing.system else tracing.type
            spare = heading_name(type, text) if text and role not in ("see", "successor") else None
        return number or None, abroad or None, fits, tracing.type, key, spare, bool(text)

    def _weigh(self, authority: Authority, agencies: Agencies) -> None:
        evidence = self.evidence
        evidence["records", ""] += 1
        own = ""
        for agency in authority.sources:
            evidence["known", agency] += 1
        for number in authority.numbers:
            agency, _, digits = number.name.partition(" ")
            evidence["known", agency] += 1
            if digits in authority.name:
                own = agency
        if own:
            evidence["own", own] += 1
        else:
            for agency in agencies.fitting(authority.name).split():
                evidence["alike", agency] += 1
