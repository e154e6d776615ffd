"""What the index keeps of each authority. Worked out beside the mapping, so that it can be done in parallel."""

import re

from msgspec import field

from ..mapping import Mapping
from ..mapping.addresses import heading_name
from ..mapping.agencies import Agencies
from ..model import Authority, State, Tracing
from .columns import HeadingRow, LinkRow, NumberRow, RecordRow, Travelling
from .owners import Evidence

# Punctuation and blanks. Combining marks and the signs that tell headings apart (# + & and others) are neither.
_ASCII_PUNCTUATION = b"!\"'()*,-./:;<>?[\\]_`{|}"
_BLANKED = bytes.maketrans(_ASCII_PUNCTUATION, b" " * len(_ASCII_PUNCTUATION))
_OTHER_PUNCTUATION = re.compile("[¡«·»¿،؛؟\u2010-\u2027\u200e\u200f\u3001\u3002\u3008-\u3011・，．（）]")
_LIGATURES = re.compile("[\u0360\u0361\ufe20-\ufe23]")  # in two halves, or as one mark over both letters
_ODD = re.compile(_OTHER_PUNCTUATION.pattern[:-1] + _LIGATURES.pattern[1:]).search
_RANKS = {"own": 0, "stated": 1, "former": 2, "cancelled": 2}
DELETED_RANK = 3


def heading_key(text: str) -> str:
    """The same for headings that differ only in letter case and punctuation.

    A subdivision mark counts: "Art -- History" is not "Art history".
    """
    folded = text.casefold()
    if not folded.isascii() and _ODD(folded):
        folded = _OTHER_PUNCTUATION.sub(" ", _LIGATURES.sub("", folded).replace("—", "--"))
    return b" ".join(folded.encode().replace(b"--", b" \1 ").translate(_BLANKED).split()).decode() or text


class Rows(Travelling):
    """The rows for a run of records of one file."""

    source: int
    records: list[RecordRow] = field(default_factory=list)
    headings: list[HeadingRow] = field(default_factory=list)
    numbers: list[NumberRow] = field(default_factory=list)
    links: list[LinkRow] = field(default_factory=list)
    evidence: Evidence = field(default_factory=Evidence)

    def add(self, n: int, authority: Authority, mapping: Mapping, agencies: Agencies, entities: bool) -> None:
        """`n` counts the records of the whole run. Without `entities`, links between entities are not wanted."""
        kinds, live, kind, headings = mapping.kinds, authority.live, authority.kind, authority.headings
        state: State = "live" if live else "deleted" if authority.deleted else "reference"
        group, text = kinds[kind].group if kind else "", headings[0].text if headings else ""
        rest = authority.created, authority.modified, text, authority.language, authority.system, +authority.named
        self.records.append(RecordRow(n, authority.name, self.source, state, kind, group, authority.type, *rest))
        if live and len(headings) == 1:
            self.headings.append(HeadingRow(heading_key(text), authority.type, n))
        elif live:
            keys = dict.fromkeys([heading_key(heading.text) for heading in headings])
            self.headings += [HeadingRow(key, authority.type, n) for key in keys]
        own = ""
        evidence = self.evidence
        evidence.known += authority.sources
        for number in authority.numbers:
            value, rank = number.value, _RANKS[number.standing] if live else DELETED_RANK
            self.numbers.append(NumberRow(n, value.name, self.source, rank, +(number.standing == "cancelled")))
            evidence.known.append(value.agency)
            if value.number in authority.name:
                own = value.agency
        evidence.own.append(own)
        if not own:
            evidence.alike.append(agencies.fitting(authority.name))
        for i, tracing in enumerate(authority.tracings):
            if entities or tracing.role != "entity":
                self._add_link(n, i, tracing, kinds[tracing.kind].group if tracing.kind else "", agencies)

    def _add_link(self, n: int, i: int, tracing: Tracing, group: str, agencies: Agencies) -> None:
        role, text, number, abroad = (
            tracing.role,
            tracing.text,
            tracing.number or 0,
            tracing.abroad.name if tracing.abroad else 0,
        )
        fits: str | int = 0
        if number and not abroad:
            self.evidence.fitting.append(fits := agencies.fitting(tracing.number))
        # A parallel heading may read like the record's own, and another system's headings are not in the input.
        key = heading_key(text) if text and role not in ("parallel", "system", "counterpart") else 0
        spare = abroad if tracing.abroad and agencies.has_address(tracing.abroad) else number
        if tracing.implied:
            spare = 0
        elif not spare and text and role not in ("see", "successor"):
            spare = heading_name(f"{tracing.system} {tracing.type}" if tracing.system else tracing.type, text)
        rest = tracing.type, key, spare, 1 if text else 0, +tracing.implied
        self.links.append(LinkRow(n, i, role, tracing.relation, group, number, abroad, fits, *rest))
