"""Data extension: more columns for the records that cells were matched to."""

import msgspec

from ....model import Text
from ...refusal import Refusal
from ...search.lookup import Entry
from ...visit import Visit
from .properties import Properties

MOST_IDS, MOST_COLUMNS = 500, 50


class _Column(msgspec.Struct):
    id: str


class _Request(msgspec.Struct):
    ids: list[str]
    properties: list[_Column]


def extend(visit: Visit) -> dict[str, object]:
    """A record or a property that is not there has no values, for a project may be older than the file."""
    try:
        request = msgspec.json.decode(visit.parameter("extend"), type=_Request)
    except (msgspec.DecodeError, RecursionError) as error:
        raise Refusal(400, "extend-wrong", str(error)) from None
    if len(request.ids) > MOST_IDS or len(request.properties) > MOST_COLUMNS:
        raise Refusal(413, "extend-large", MOST_IDS, MOST_COLUMNS)
    properties = Properties(visit)
    columns = {one.id: properties.named(one.id) for one in request.properties}
    rows = {}
    for number in request.ids:
        entry = visit.index.named(number) or visit.index.entry(number)
        rows[number] = {
            name: _cells(properties.values(entry, known)) if entry and known else [] for name, known in columns.items()
        }
    meta = [{"id": one.id, "name": known.name if (known := columns[one.id]) else one.id} for one in request.properties]
    return {"meta": meta, "rows": rows}


def _cells(values: list[str | Text | Entry]) -> list[dict[str, str]]:
    """A date is given as text, since a client would make a day of a year. A text in two languages is given once."""
    cells = []
    for value in values:
        if isinstance(value, Entry):
            cells.append({"id": value.name, "name": value.text} if value.state == "live" else {"str": value.text})
        else:
            cells.append({"str": value if isinstance(value, str) else value[0]})
    return list({tuple(cell.values()): cell for cell in cells}.values())
