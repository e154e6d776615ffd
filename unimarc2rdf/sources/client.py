"""HTTP with timeouts, a bounded number of tries, and a login that stays with its host."""

import io
import ssl
from collections.abc import Callable, Mapping
from importlib.metadata import version
from time import monotonic, sleep
from typing import IO, TypeVar

import httpx

from ..errors import ConfigError, InputError, StoreError
from ..settings.login import Login
from ..settings.network import PRIVATE_AUTHORITY, is_loopback, one_line, retry_after
from .page import Broken
from .service import PASSWORD, TOKEN, is_secret, shown

T = TypeVar("T")

BACKOFF = (1.0, 2.0, 4.0, 8.0, 16.0)  # seconds before each new try
LONGEST_WAIT, MAX_REDIRECTS, MAX_PAGE = 600, 5, 64 << 20
_PASSING = (408, 429, 500, 502, 503, 504)
_LATER = "The mirror is as it was. Harvest again when the service is back."
_REMEDIES = {
    401: f"Check --user or --client-id and {PASSWORD}, or {TOKEN}.",
    403: "The service does not let this login or this machine in. In Koha, the user needs the permission catalogue.",
    404: "Check the address.",
}


class Refusal(InputError):
    """The service answered with an error."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Client:
    """`login` is for the host of `home` alone. `renew` may get another one when that is refused."""

    def __init__(self, home: str, login: Login, timeout: float) -> None:
        self.login, self._home, self._timeout = login, _url(home), timeout
        self.renew: Callable[[], None] | None = None
        self._secrets = [login]
        self._sessions: dict[bool, httpx.Client] = {}

    def close(self) -> None:
        for session in self._sessions.values():
            session.close()

    def get(self, url: str, arguments: Mapping[str, object], read: Callable[[bytes], T], accept: str = "*/*") -> T:
        """What `read` makes of an answer. If it raises Broken, the request is sent again."""
        address = _url(url).copy_merge_params({key: str(one) for key, one in arguments.items() if one is not None})
        return self._page(address, read, accept, None)

    def post(self, url: str, form: dict[str, str], read: Callable[[bytes], T]) -> T:
        """The form holds a secret, so it follows no redirect."""
        return self._page(_url(url), read, "application/json", form)

    def download(self, url: str, file: IO[bytes], progress: Callable[[int, int | None], None]) -> None:
        def save(response: httpx.Response) -> None:
            file.seek(0)
            file.truncate()
            length = response.headers.get("Content-Length", "")
            for chunk in response.iter_bytes():
                file.write(chunk)
                progress(response.num_bytes_downloaded, int(length) if length.isdecimal() else None)

        self._tried(_url(url), "*/*", None, save)

    def use(self, login: Login) -> None:
        self.login = login
        self._secrets.append(login)

    def words(self, text: str) -> str:
        """What a service says, as one short line without markup or secrets."""
        keys = [value for name, value in self._home.params.multi_items() if is_secret(name)]
        return one_line(text[:20_000], [*self._secrets, *(Login(password=key) for key in keys)], is_markup=True)

    def _page(self, url: httpx.URL, read: Callable[[bytes], T], accept: str, form: dict[str, str] | None) -> T:
        def whole(response: httpx.Response) -> T:
            body = self._body(response, MAX_PAGE)
            if len(body) > MAX_PAGE:
                raise InputError(f"A page of {shown(str(url))} is larger than the limit of {MAX_PAGE >> 20} MB.")
            try:
                return read(body)
            except Broken as fault:
                said = self.words(body[:20_000].decode(errors="replace")) if b"subfield" not in body else ""
                raise Broken(f"{fault}, and says: {said}" if said else fault) from None

        return self._tried(url, accept, form, whole)

    def _body(self, response: httpx.Response, most: int) -> bytes:
        body, end = io.BytesIO(), monotonic() + 10 * self._timeout
        for chunk in response.iter_bytes():
            body.write(chunk)
            if body.tell() > most:
                break
            if monotonic() > end:
                raise httpx.ReadTimeout("the answer trickles")
        return body.getvalue()

    def _tried(
        self, url: httpx.URL, accept: str, form: dict[str, str] | None, take: Callable[[httpx.Response], T]
    ) -> T:
        name, pauses = shown(str(url)), iter(BACKOFF)
        while True:
            asked = 0.0
            try:
                response = self._answer(url, accept, form)
                try:
                    if response.status_code == 200:
                        return take(response)
                    failure: InputError = self._refusal(name, response)
                finally:
                    response.close()
                if response.status_code not in _PASSING:
                    raise failure
                asked = retry_after(response.headers.get("Retry-After", ""))
            except Broken as fault:
                failure = InputError(f"The answer of {name} {fault}.\nCheck the address. {_LATER}")
            except httpx.TimeoutException:
                waited = f"no answer within {self._timeout:g} seconds"
                failure = InputError(f"{name} timed out: {waited}. Raise --timeout.\n{_LATER}")
            except httpx.HTTPError as error:
                failure = InputError(f"Cannot reach {name}: {self.words(str(error))}\n{_LATER}")
                if "CERTIFICATE_VERIFY_FAILED" in str(error):
                    raise InputError(f"Cannot reach {name}: {self.words(str(error))}\n{PRIVATE_AUTHORITY}") from None
            if asked > LONGEST_WAIT:
                raise InputError(f"{name} asks to wait {asked:,.0f} seconds, which is too long.\n{_LATER}")
            if (pause := next(pauses, None)) is None:
                raise failure
            sleep(max(pause, asked))

    def _answer(self, url: httpx.URL, accept: str, form: dict[str, str] | None) -> httpx.Response:
        """The answer at the end of the redirects, after one more try if the login was refused."""
        redirects, challenged = 0, False
        while True:
            is_home, headers = self._is_home(url), {"Accept": accept}
            if is_home and not form and (authorization := self.login.header(str(url), "GET")):
                headers["Authorization"] = authorization
            # A proxy reads all of a request that is not encrypted, the secret too.
            session = self._session(is_loopback(url.host) or (url.scheme == "http" and bool(self.login or form)))
            request = session.build_request("POST" if form else "GET", url, headers=headers, data=form)
            response = session.send(request, stream=True)
            if form:
                return response
            if response.next_request and redirects < MAX_REDIRECTS:
                url, redirects = response.next_request.url, redirects + 1
            elif response.status_code == 401 and is_home and not challenged:
                challenged = True
                if not self._log_in(response):
                    return response
            else:
                return response
            response.close()

    def _log_in(self, response: httpx.Response) -> bool:
        if self.renew:
            self.renew()
            return True
        try:
            return self.login.learn(response.headers.get_list("WWW-Authenticate"))
        except StoreError:
            raise InputError("The service asks for a Digest login with an unknown algorithm.") from None

    def _is_home(self, url: httpx.URL) -> bool:
        home = self._home
        return url.host == home.host and url.port == home.port and url.scheme in (home.scheme, "https")

    def _session(self, direct: bool) -> httpx.Client:
        if direct not in self._sessions:
            self._sessions[direct] = httpx.Client(
                headers={"User-Agent": f"unimarc2rdf/{version('unimarc2rdf')}"},
                timeout=self._timeout,
                verify=ssl.create_default_context(),
                trust_env=not direct,
            )
        return self._sessions[direct]

    def _refusal(self, name: str, response: httpx.Response) -> Refusal:
        status, said = response.status_code, self.words(self._body(response, 20_000).decode(errors="replace"))
        remedy = _REMEDIES.get(status, _LATER if status in _PASSING else "Check the address and the arguments.")
        if response.next_request:
            remedy = f"It redirects to {self.words(shown(str(response.next_request.url)))}, which is not followed."
        elif status in (401, 403) and not self._is_home(response.url):
            remedy = f"The request went to {response.url.host}, and a login is sent only to the address that you give."
        return Refusal(f"{name} answered {status}{f': {said}' if said else '.'}\n{remedy}", status)


def _url(address: str) -> httpx.URL:
    try:
        return httpx.URL(address)
    except httpx.InvalidURL:
        raise ConfigError(f"{shown(address)!r} is not a valid address.") from None
