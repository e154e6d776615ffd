"""OAI-PMH 2.0: the records that changed since a date, in windows of dates if the service needs them."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta

import msgspec

from ..errors import InputError
from ..findings import Finding
from .client import Client, Refusal
from .page import Broken, Element, Item, Page, document, marc, moment, stamp
from .service import Service

MAX_RESTARTS, MAX_EMPTY_PAGES = 3, 10_000
_DAY, _SECOND = timedelta(days=1), timedelta(seconds=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class _Cursor(msgspec.Struct):
    """A window of dates, and the place in its list. It is open at the end without an `end`."""

    began: datetime  # by the service's clock
    start: datetime | None
    end: datetime | None = None
    token: str = ""
    finished: bool = False


class _Expired(Exception):
    """The service does not know the token."""


class Oai:
    def __init__(self, client: Client, service: Service) -> None:
        self._client, self._service = client, service
        self._widest = timedelta(days=service.window) if service.window else None
        root, _ = self._ask({"verb": "Identify"})
        self._now = moment(root.findtext("{*}responseDate")) or datetime.now(UTC)
        self._unit = _SECOND if "hh" in root.findtext("{*}Identify/{*}granularity", "").lower() else _DAY
        self._earliest = self._floor(moment(root.findtext("{*}Identify/{*}earliestDatestamp")) or _EPOCH)
        self._tells_deletions = root.findtext("{*}Identify/{*}deletedRecord", "").strip() != "no"

    def pages(self, since: str | None, cursor: str | None) -> Iterator[Page]:
        """All that changed from the time `since` on, or the rest of it after a `cursor`."""
        if since and not self._tells_deletions:
            message = "The service does not tell of deletions. To find them, harvest with --complete now and then."
            yield Page([], [Finding("deletions-untold", "warning", message)], cursor=cursor)
        if cursor:
            at = msgspec.json.decode(cursor, type=_Cursor)
        else:
            start = moment(since)
            at = self._window(self._now, start and self._floor(start), self._widest)
        restarts, stored_token = 0, at.token
        while not at.finished:
            try:
                for page, following in self._list(at):
                    at, restarts = following, restarts if following.token else 0
                    yield page
            except (_Expired, Refusal) as fault:
                if isinstance(fault, Refusal) and fault.status == 413:
                    at = self._halved(at)
                elif isinstance(fault, Refusal) and not (at.token and at.token == stored_token):
                    raise
                elif (restarts := restarts + 1) > MAX_RESTARTS:
                    remedy = "Ask for shorter lists with --window."
                    raise InputError(f"{self._service.name} forgets its tokens before a list ends. {remedy}") from None
                at, stored_token = _Cursor(at.began, at.start, at.end), ""

    def _list(self, at: _Cursor) -> Iterator[tuple[Page, _Cursor]]:
        """The pages of one window, each with what follows it."""
        seen, empty = set[int](), 0
        while True:
            root, findings = self._ask({"verb": "ListRecords", **self._arguments(at)})
            items = [_item(record) for record in root.iterfind("{*}ListRecords/{*}record")]
            resumption = root.find("{*}ListRecords/{*}resumptionToken")
            token = "" if resumption is None else (resumption.text or "").strip()
            # A service may use one token for a whole list, so only the same token with the same records is a circle.
            mark, empty = hash((token, *[item.name for item in items])), 0 if items else empty + 1
            if mark in seen or empty > MAX_EMPTY_PAGES:
                raise InputError(f"The list of {self._service.name} does not end: its tokens bring nothing new.")
            seen.add(mark)
            is_whole_list = at.end is None and not self._widest and resumption is not None
            size = resumption.get("completeListSize", "") if is_whole_list else ""
            at = _Cursor(at.began, at.start, at.end, token) if token else self._next_window(at)
            date = (at.began - self._unit).isoformat()
            yield Page(items, findings, int(size) if size.isdecimal() else None, _text(at), date), at
            if not token:
                return

    def _arguments(self, at: _Cursor) -> Mapping[str, object]:
        if at.token:
            return {"resumptionToken": at.token}
        form = "%Y-%m-%d" if self._unit == _DAY else "%Y-%m-%dT%H:%M:%SZ"
        dates = {"from": at.start and at.start.strftime(form), "until": at.end and (at.end - self._unit).strftime(form)}
        return {"metadataPrefix": self._service.prefix, "set": self._service.set, **dates}

    def _window(self, began: datetime, start: datetime | None, span: timedelta | None) -> _Cursor:
        """The first window has no start, since earliestDatestamp may be wrong, and the last has no end."""
        end = (start or self._earliest) + span if span else None
        return _Cursor(began, start, end if end and end <= self._now else None)

    def _next_window(self, at: _Cursor) -> _Cursor:
        if at.end is None:
            return _Cursor(at.began, at.start, finished=True)
        span = 2 * (at.end - (at.start or self._earliest))
        return self._window(at.began, at.end, min(span, self._widest or span))

    def _halved(self, at: _Cursor) -> _Cursor:
        start = at.start or self._earliest
        units = ((at.end or self._floor(self._now) + self._unit) - start) // self._unit
        if units < 2:
            raise InputError(
                f"{self._service.name} answers 413, too many records, even for the shortest window of dates "
                f"({start:%Y-%m-%d}). Harvest a dump first, or a smaller --set."
            )
        return _Cursor(at.began, at.start, start + units // 2 * self._unit)

    def _floor(self, time: datetime) -> datetime:
        return _EPOCH + (time - _EPOCH) // self._unit * self._unit

    def _ask(self, arguments: Mapping[str, object]) -> tuple[Element, list[Finding]]:
        def read(body: bytes) -> tuple[Element, list[Finding]]:
            root, findings = document(body, "OAI-PMH")
            if root.find("{*}error") is None and root.find(f"{{*}}{arguments['verb']}") is None:
                raise Broken(f"holds neither <{arguments['verb']}> nor an error")
            return root, findings

        root, findings = self._client.get(self._service.url, arguments, read)
        for error in root.iterfind("{*}error"):
            code = error.get("code", "")
            if code != "noRecordsMatch" and "resumptionToken" in arguments:
                raise _Expired
            if code != "noRecordsMatch":
                said = self._client.words(f"{code}: {error.text or ''}")
                raise InputError(f"{self._service.name} refused: {said}\nCheck --prefix and --set.")
        return root, findings


def _item(record: Element) -> Item:
    header = record.find("{*}header")
    name = record.findtext("{*}header/{*}identifier", "").strip() or None
    is_deleted = name and header.get("status") == "deleted"
    return Item(
        None if is_deleted else marc(record.find("{*}metadata")), name, stamp(record.findtext("{*}header/{*}datestamp"))
    )


def _text(cursor: _Cursor) -> str:
    return msgspec.json.encode(cursor).decode()
