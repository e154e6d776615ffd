"""SRU 1.1, 1.2 and 2.0: all the hits of a query."""

from collections.abc import Iterator
from functools import partial
from urllib.parse import parse_qsl, urlsplit

from ..errors import InputError
from .client import Client
from .page import Broken, Item, Page, document, marc
from .service import Service

PAGE, MAX_TRIES = 200, 3
_PAST_THE_END = "/61"


def pages(client: Client, service: Service) -> Iterator[Page]:
    """Hits have only a position, which shifts if the catalogue changes meanwhile, so that one could be missed.

    Each page therefore starts at the last hit of the one before, and the list starts again if that is another.
    """
    defaults = {"version": "1.2", "operation": "searchRetrieve", "recordSchema": "marcxml", "maximumRecords": PAGE}
    own = dict(parse_qsl(urlsplit(service.url).query))
    given = {"query": service.query, "recordSchema": service.schema}
    arguments = {key: value for key, value in defaults.items() if key not in own}
    arguments |= {key: value for key, value in given.items() if value}
    for _ in range(MAX_TRIES):
        done, last = 0, None
        while True:
            start = done if last else done + 1
            page = client.get(service.url, arguments | {"startRecord": start}, partial(_page, client, service, start))
            items, total = page.items, page.total or 0
            if (last and items[:1] != [last]) or (done and not items):
                break
            new = items[1:] if last else items
            yield page._replace(items=new)
            done += len(new)
            if done >= total:
                return
            last = items[-1] if len(items) > 1 else None  # a page of one has no room for a hit to be repeated
    raise InputError(
        f"The hits of {service.name} change their order while they are fetched, so some could be missed. "
        "Harvest when the catalogue is quiet, or let the query sort them."
    )


def _page(client: Client, service: Service, start: int, body: bytes) -> Page:
    root, findings = document(body, "searchRetrieveResponse")
    items = [Item(marc(record.find("{*}recordData"))) for record in root.iterfind("{*}records/{*}record")]
    for diagnostic in () if items else root.iterfind("{*}diagnostics/{*}diagnostic"):
        if not diagnostic.findtext("{*}uri", "").strip().endswith(_PAST_THE_END):
            said = client.words(" ".join(diagnostic.itertext()))
            raise InputError(f"{service.name} refused: {said}\nCheck --query and --schema.")
    total = root.findtext("{*}numberOfRecords", "").strip()
    if not total.isdecimal():
        raise Broken("does not say how many records there are")
    if not items and start <= int(total):
        raise Broken(f"holds no record from position {start:,} on, although there are {int(total):,}")
    return Page(items, findings, int(total))
