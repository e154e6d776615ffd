"""Logins, and the faults of a network as a relay plays them."""

import base64
import email.utils
import hashlib
import time
from urllib.request import parse_http_list, parse_keqv_list

import pytest
from support.library import Library, codes, converted, counts, record, topics
from support.relay import HANG_UP, relayed
from support.servers import PASSWORD, USER, free_ports

from unimarc2rdf import ConfigError, StoreError
from unimarc2rdf.stores import endpoint

FILE = topics(900)  # three requests
SECRET = "mot de passe é"
BASIC = "Basic " + base64.b64encode(f"ann:{SECRET}".encode()).decode()


@pytest.fixture
def guarded(virtuoso, tmp_path):
    with relayed(virtuoso) as relay:
        yield Library(tmp_path, relay)


@pytest.fixture
def waits(monkeypatch):
    """The pauses between tries, which are not taken."""
    taken = []
    monkeypatch.setattr(endpoint, "BACKOFF", (1, 2, 4))
    monkeypatch.setattr(endpoint, "sleep", taken.append)
    return taken


def demand(relay, authorization, challenge):
    def fault(request):
        if (given := request.headers.get("Authorization")) != authorization:
            return 401, {"WWW-Authenticate": challenge}, f"{given} is not accepted".encode()

    relay.fault = fault


def test_a_digest_login_never_shows_the_password_and_sends_no_batch_twice(guarded):
    guarded.push(FILE)
    requests = guarded.relay.requests
    assert {request.headers.get("Authorization", "Digest").split()[0] for request in requests} == {"Digest"}
    assert PASSWORD not in repr(requests)
    assert sum(request.body.count(b"#inScheme>") for request in guarded.relay.updates) == 900


def test_a_swap_that_is_too_large_for_one_transaction_of_virtuoso(guarded):
    file = "".join(record(n, f"Sujet {n}", *(f"450 ##$aForme {m}" for m in range(60))) for n in range(500))
    guarded.push(file, replace=True, profile="skos")
    assert any(request.body.startswith(b"DEFINE") for request in guarded.relay.updates)
    assert guarded.relay.server.count(guarded.graph) == len(converted(file, profile="skos"))


def test_a_wrong_password_is_refused_at_once(guarded):
    with pytest.raises(StoreError, match=r"answered 401(.|\n)*Check --user") as refusal:
        guarded.push(topics(1), password="wrong-one")
    assert "wrong-one" not in str(refusal.value)
    assert len(guarded.relay.updates) == 2
    assert guarded.triples() == set()


def test_virtuoso_without_a_login_says_where_to_log_in(guarded):
    with pytest.raises(StoreError, match=r"answered 500: Virtuoso(.|\n)*/sparql-auth"):
        guarded.push(FILE, user=None, password=None, update_endpoint=None)


def test_the_password_comes_from_the_environment_and_may_guard_queries_too(guarded, monkeypatch):
    monkeypatch.setenv("UNIMARC2RDF_PASSWORD", PASSWORD)
    address = guarded.relay.arguments()["update_endpoint"]
    guarded.push(topics(2), endpoint=address, update_endpoint=None, user=USER, password=None)
    assert guarded.triples() == converted(topics(2))


def test_basic_login(networked):
    demand(networked.relay, BASIC, 'Basic realm="store"')
    networked.push(topics(2), user="ann", password=SECRET)
    assert networked.triples() == converted(topics(2))


def test_digest_login_with_sha_256_and_a_nonce_that_expires(networked):
    def sha(text):
        return hashlib.sha256(text.encode()).hexdigest()

    def fault(request):
        nonce = f"n{len(networked.relay.requests) // 5}"
        said = parse_keqv_list(parse_http_list(request.headers.get("Authorization", "Digest nc=0")[7:]))
        parts = (
            sha(f"ann:a, b:{SECRET}"),
            nonce,
            said["nc"],
            said.get("cnonce", ""),
            "auth",
            sha(f"POST:{request.path}"),
        )
        if said.get("response") != sha(":".join(parts)):  # RFC 7616, 3.4.1
            offers = f'Basic realm="x", Digest realm="a, b", qop="auth,auth-int", algorithm=SHA-256, nonce="{nonce}"'
            return 401, {"WWW-Authenticate": offers + ", stale=true" * (said.get("nonce", nonce) != nonce)}, b""

    networked.relay.fault = fault
    networked.push(topics(2), user="ann", password=SECRET)
    assert networked.triples() == converted(topics(2))


def test_bearer_login(networked, monkeypatch):
    demand(networked.relay, "Bearer t0ken.x", "Bearer")
    with pytest.raises(StoreError, match="UNIMARC2RDF_TOKEN"):
        networked.push(topics(2))
    monkeypatch.setenv("UNIMARC2RDF_TOKEN", "t0ken.x\n")
    networked.push(topics(2))
    assert networked.triples() == converted(topics(2))


@pytest.mark.parametrize("login", [{"user": "ann", "password": SECRET}, {"token": "t0ken.x"}])
def test_a_secret_that_the_store_repeats_is_not_shown(networked, login):
    demand(networked.relay, "another", "Basic")
    with pytest.raises(StoreError, match="… is not accepted"):
        networked.push(topics(2), **login)


def test_a_login_in_the_address_is_refused_and_not_repeated(networked):
    with pytest.raises(ConfigError, match="UNIMARC2RDF_PASSWORD") as refusal:
        networked.push(FILE, endpoint=networked.relay.arguments()["endpoint"].replace("//", "//ann:hunter2@"))
    assert "hunter2" not in str(refusal.value)


def test_the_secret_goes_to_no_other_host_than_that_of_the_updates(networked):
    address = networked.relay.arguments()["endpoint"].replace("127.0.0.1", "localhost")
    networked.push(topics(2), endpoint=address, token="t0ken")
    sent = {(request.is_update, request.headers.get("Authorization")) for request in networked.relay.requests}
    assert sent == {(True, "Bearer t0ken"), (False, None)}


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_a_redirect_is_a_failure_and_is_not_followed(networked, oxigraph, status):
    with relayed(oxigraph) as elsewhere:
        target = elsewhere.arguments()["update_endpoint"]
        networked.relay.fail_update(1, (status, {"Location": target}, b""))
        with pytest.raises(StoreError, match=f"{status}.\n.*redirect to {target}, and nothing was stored"):
            networked.push(FILE, token="t0ken")
        assert elsewhere.requests == []


@pytest.mark.parametrize("number", [1, 2, 3, 6, 7])
def test_a_success_that_stored_nothing_is_a_failure(networked, number):
    networked.relay.fail_update(number, (200, {}, b"<html>Welcome</html>"))
    with pytest.raises(StoreError, match="nothing of that was stored"):
        networked.push(FILE)
    networked.relay.fault = lambda request: None
    networked.push(FILE)
    assert networked.triples() == converted(FILE)


def test_a_page_instead_of_a_result_is_a_failure(networked):
    networked.relay.fault = lambda request: (200, {}, b"<html><style>p {}</style><p>Log\x1b in &amp; go</p></html>")
    with pytest.raises(StoreError, match="answered 200: Log in & go\nThat is no SPARQL result"):
        networked.push(FILE)


@pytest.mark.parametrize(
    "fault",
    [
        (500, {}, b"Virtuoso 40001 Error SR172: Transaction deadlocked"),
        *((status, {}, b"") for status in (429, 502, 503, 504)),
        HANG_UP,
        (200, {"Content-Length": 99}, b"cut"),
    ],
)
def test_a_passing_fault_is_tried_again(networked, waits, fault):
    networked.relay.fail_update(2, fault)
    networked.push(FILE)
    assert networked.triples() == converted(FILE)
    assert waits == [1]


def test_an_update_whose_answer_is_lost_does_no_harm_when_sent_again(remote):
    relay, seen = remote.relay, set()

    def lose_the_first_answer(request):
        if request.is_update and request.body not in seen and relay.forward(request)[0] != 401:
            seen.add(request.body)
            return HANG_UP

    remote.push(topics(20))
    relay.fault = lose_the_first_answer
    for manner, file in (("prune", topics(20, start=3)), ("replace", topics(5))):
        seen.clear()
        remote.push(file, **{manner: True})
        assert remote.triples() == converted(file)
    assert sum(b"NOT EXISTS" in request.body for request in relay.updates) == 1


def test_tries_are_bounded_and_the_error_has_the_status_and_the_words(networked, waits):
    networked.relay.fault = lambda request: (503, {}, b"Down for backup")
    with pytest.raises(StoreError, match="answered 503: Down for backup\nPush again"):
        networked.push(FILE)
    assert (waits, len(networked.relay.requests)) == ([1, 2, 4], 4)


def test_retry_after_is_obeyed_as_seconds_or_as_a_date_up_to_a_limit(networked, waits):
    for number, value in enumerate(("7", email.utils.formatdate(time.time() + 200, usegmt=True), "soon"), 1):
        networked.relay.fail_update(1, (429, {"Retry-After": value}, b""))
        networked.push(topics(number))
    assert waits == [7, pytest.approx(150, abs=50), 1]
    networked.relay.fail_update(1, (429, {"Retry-After": "86400"}, b""))
    with pytest.raises(StoreError, match="wait 86400 seconds"):
        networked.push(FILE)


def test_a_refusal_is_not_tried_again(networked):
    with pytest.raises(StoreError, match=r"answered 4\d\d(.|\n)*--update-endpoint"):
        networked.push(topics(1), update_endpoint=None)
    assert len(networked.relay.updates) == 1


def test_a_store_that_does_not_answer_times_out(networked):
    networked.relay.fault = lambda request: time.sleep(0.2) or HANG_UP
    with pytest.raises(StoreError, match=r"no answer within 0\.05 seconds"):
        networked.push(FILE, timeout=0.05)


def test_a_store_that_does_not_run(embedded):
    with pytest.raises(StoreError, match=r"Cannot reach(.|\n)*that the store runs"):
        embedded.push(FILE, store=None, endpoint=f"http://127.0.0.1:{free_ports(1)[0]}/query")


def test_digests_are_read_in_pages_from_a_store_that_cuts_its_answers(remote):
    def cut(request):
        if b"shelf" in request.body and not request.is_update:
            return remote.relay.forward(request.with_body(request.body.partition(b"LIMIT")[0] + b"+LIMIT+70"))

    remote.push(FILE)
    remote.relay.fault = cut
    assert counts(remote.push(FILE)) == (0, 0, 900, 0)


def test_a_cut_that_the_store_announces_is_an_error_where_no_page_can_follow(networked):
    def cut(request):
        if b"writing" in request.body and not request.is_update:
            status, headers, body = networked.relay.forward(request)
            return status, headers | {"X-SPARQL-MaxRows": "0"}, body

    networked.relay.fault = cut
    with pytest.raises(StoreError, match=r"cut its answer short.*ResultSetMaxRows"):
        networked.push(topics(1))


@pytest.mark.parametrize("headers", [{}, {"Content-Length": 999}])
def test_an_answer_that_breaks_off_is_called_so(networked, headers):
    networked.relay.fault = lambda request: (200, headers, b'{"head": {"vars": ["s"]}, "results": {"bindings": [{"s"')
    with pytest.raises(StoreError, match="cut its answer short"):
        networked.push(topics(1))


def reading_latin_1(relay, unless):
    """As RDF4J Server and Blazegraph read an update."""

    def fault(request):
        if request.is_update and unless not in request.headers["Content-Type"]:
            return relay.forward(request.with_body(request.body.decode("latin-1").encode()))

    relay.fault = fault


def test_a_store_that_reads_latin_1_by_default_is_told_of_utf_8(networked):
    reading_latin_1(networked.relay, unless="charset=UTF-8")
    networked.push(record(1, "Félidés"))
    assert networked.triples() == converted(record(1, "Félidés"))


def test_a_store_that_reads_latin_1_whatever_it_is_told_gets_no_record(networked):
    reading_latin_1(networked.relay, unless="never")
    with pytest.raises(StoreError, match="does not read updates as UTF-8"):
        networked.push(record(1, "Félidés"))
    assert networked.triples() == set()


def test_text_that_a_store_has_garbled_is_sent_again(networked):
    def garbling(request):
        if request.is_update and b"push:lease" not in request.body:
            return networked.relay.forward(request.with_body(request.body.decode("latin-1").encode()))

    file = record(1, "Félidés") + record(2, "Chats", "450 ##$aMinous sacrés")
    networked.relay.fault = garbling
    networked.push(file)
    assert networked.triples() != converted(file)
    networked.relay.fault = lambda request: None
    assert "graph-damaged" in codes(networked.push(file))
    assert networked.triples() == converted(file)
    assert counts(networked.push(file)) == (0, 0, 2, 0)


def test_deletions_count_in_the_size_of_a_request(networked):
    options = {"base_uri": "http://x.example/" + "authorities/" * 25, "profile": "full"}
    networked.push("".join(f"001 {n}\n200 #1$aNom {n}\n400 #1$aAutre\n\n" for n in range(700)), **options)
    networked.push(topics(1), prune=True, force=True, **options)
    assert networked.triples() == converted(topics(1), **options)
    assert max(len(request.body) for request in networked.relay.updates) < 800_000


def test_an_operation_that_is_too_long_to_compile_is_sent_in_short_ones(networked):
    def fault(request):
        if any(operation.count(b"\n") > 1400 for operation in request.body.split(b" ;\n")):
            return 400, {}, b"Virtuoso 37000 Error SP031: The length of generated SQL text has exceeded 10000 lines"

    networked.relay.fault = fault
    networked.push(FILE)
    assert networked.triples() == converted(FILE)
