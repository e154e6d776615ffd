"""Koha's REST API: the list of all authorities with their dates, and the records whose date has changed."""

import json
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from typing import TypeVar

import msgspec

from ..errors import InputError
from ..findings import Finding
from ..settings.login import Login
from .client import Client, Refusal
from .page import Broken, Item, Page, document, marc, moment, stamp
from .service import Service

T = TypeVar("T")

LISTED, FETCHED, MAX_TRIES = 1000, 100, 3
# A record may be saved twice within what its date can tell, and Koha's clock and zone need not be ours.
_OVERLAP = timedelta(days=1)


class _Entry(msgspec.Struct):
    authority_id: int
    modified_date: str | None = None


class _Grant(msgspec.Struct):
    access_token: str


class Koha:
    """`has` tells whether the mirror holds an item with this stamp."""

    def __init__(self, client: Client, service: Service, secret: str | None, has: Callable[[str, str], bool]) -> None:
        self._client, self._service, self._secret, self._has = client, service, secret or "", has
        self._api = service.name.rstrip("/").removesuffix("/authorities").removesuffix("/api/v1") + "/api/v1"
        if service.client_id:
            client.renew = self._log_in
            self._log_in()

    def pages(self, since: str | None, cursor: str | None) -> Iterator[Page]:
        """Pages follow the ids, since their numbers shift when a record is deleted."""
        last, began = json.loads(cursor) if cursor else (0, datetime.now(UTC).isoformat())
        start = moment(since)
        recent = f"{start - _OVERLAP:%Y%m%d}" if start else ""
        while True:
            entries = self._entries(last, LISTED)
            run: list[_Entry] = []
            unchanged = []
            for entry in entries:
                name, date = str(entry.authority_id), stamp(entry.modified_date)
                is_known = "" < date < recent and self._has(name, date)
                if is_known:
                    unchanged.append(name)
                else:
                    run.append(entry)
                if run and (is_known or len(run) == FETCHED or entry is entries[-1]):
                    yield self._records(run)._replace(
                        cursor=json.dumps([entry.authority_id, began]), unchanged=unchanged
                    )
                    run, unchanged = [], []
            last = entries[-1].authority_id if entries else last
            yield Page([], cursor=json.dumps([last, began]), date=began, unchanged=unchanged)
            if not entries:
                return

    def _records(self, run: list[_Entry]) -> Page:
        """A record does not tell its id, for its 001 may be another. So the list must be the same before and after."""
        after, count = run[0].authority_id - 1, len(run)
        for _ in range(MAX_TRIES):
            records, findings = self._ask(after, count, "application/marcxml+xml", _collection)
            before, run = run, self._entries(after, count)
            if [one.authority_id for one in before] == [one.authority_id for one in run] and len(records) == len(run):
                pairs = zip(records, before, strict=True)
                return Page(
                    [Item(data, str(one.authority_id), stamp(one.modified_date)) for data, one in pairs], findings
                )
        raise InputError(
            f"{self._service.name} lists {len(run)} authorities after the id {after}, and sends {len(records)}. "
            "Harvest again; if this comes back, look in Koha for a damaged record there."
        )

    def _entries(self, after: int, count: int) -> list[_Entry]:
        entries = self._ask(after, count, "application/json", lambda body: _json(body, list[_Entry]))
        ids = [after, *(entry.authority_id for entry in entries)]
        if ids != sorted(set(ids)):
            raise InputError(f"{self._service.name} does not filter and sort its authorities by id, as Koha does.")
        return entries

    def _ask(self, after: int, count: int, accept: str, read: Callable[[bytes], T]) -> T:
        arguments = {"q": json.dumps({"authority_id": {">": after}}), "_order_by": "authority_id", "_per_page": count}
        return self._client.get(f"{self._api}/authorities", arguments, read, accept)

    def _log_in(self) -> None:
        form = {"grant_type": "client_credentials", "client_id": self._service.client_id or ""}
        try:
            grant = self._client.post(
                f"{self._api}/oauth/token", form | {"client_secret": self._secret}, lambda body: _json(body, _Grant)
            )
        except Refusal as refusal:
            if refusal.status not in (400, 401, 403):
                raise
            remedy = "Check --client-id, its secret, and Koha's preference RESTOAuth2ClientCredentials."
            raise InputError(f"{str(refusal).splitlines()[0]}\n{remedy}") from None
        self._client.use(Login(token=grant.access_token))


def _json(body: bytes, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(body, type=shape)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise Broken(f"is not the JSON of Koha's API ({error})") from None


def _collection(body: bytes) -> tuple[list[bytes], list[Finding]]:
    root, findings = document(body, "collection", "record")
    return [marc(record) for record in root.iter("{*}record")], findings
