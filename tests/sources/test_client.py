"""What holds for every request: waiting, trying again, and keeping secrets. Dumps are the simplest way to see it."""

import gzip
import hashlib
import re
import threading
import time
from email.utils import formatdate

import pytest
from support.catalogues import HANG_UP, collection, serving, topic

from unimarc2rdf import ConfigError, InputError
from unimarc2rdf.sources import client

DUMP = collection(map(topic, range(1, 4))).encode()


@pytest.fixture
def site():
    with serving(lambda request: DUMP) as site:
        yield site


def first(site, *answers):
    left = iter(answers)
    site.fault = lambda request: next(left, None)


def test_a_packed_dump_that_is_cut_is_fetched_again_and_not_kept(site, harvest, mirror):
    packed = gzip.compress(DUMP)
    first(site, (200, {"Content-Length": len(packed)}, packed[:50]), packed)
    assert harvest(site.url + "dump.xml.gz").added == 3
    assert harvest().unchanged == 3
    assert sorted(file.name for file in mirror.iterdir()) == ["lock", "mirror.sqlite"]


def test_a_fault_in_a_dump_names_its_address_without_the_key(site, harvest):
    first(site, "<html><title>Log in</title></html>", (400, {}, "Wrong key k3y-k3y"))
    for words in (f"Cannot read {site.url}dump: it seems to be an HTML page", "400: Wrong key …"):
        with pytest.raises(InputError, match=words) as fault:
            harvest(site.url + "dump?accessToken=k3y-k3y")
        assert "k3y" not in str(fault.value)


def test_an_argument_in_the_address_goes_with_every_request(oai):
    keys = []
    oai.fault = lambda request: keys.append(request.arguments.pop("accessToken"))
    oai.harvest(oai=oai.url + "?accessToken=one")
    assert oai.harvest(oai=oai.url + "?accessToken=two").read == 0
    assert keys == ["one"] * 4 + ["two"] * 2


def test_retry_after(site, harvest, pauses):
    first(site, (503, {"Retry-After": 40}, ""), (429, {"Retry-After": formatdate(time.time() + 500, usegmt=True)}, ""))
    harvest(site.url)
    assert pauses[0] == 40 and 300 < pauses[1] <= 500
    first(site, (503, {"Retry-After": 86400}, ""))
    with pytest.raises(InputError, match="86,400 seconds"):
        harvest(site.url)


@pytest.mark.parametrize(
    "answer, requests", [(HANG_UP, 6), ((500, {}, ""), 6), ((403, {}, ""), 1), ((302, {"Location": "/"}, ""), 6)]
)
def test_tries_are_bounded(site, harvest, answer, requests):
    site.fault = lambda request: answer
    with pytest.raises(InputError):
        harvest(site.url)
    assert len(site.requests) == requests


def test_timeout(site, harvest):
    ended = threading.Event()
    site.fault = lambda request: ended.wait(60) and HANG_UP
    with pytest.raises(InputError, match="Raise --timeout"):
        harvest(site.url, timeout=0.02)
    ended.set()


def test_a_page_beyond_the_limit(oai, monkeypatch):
    monkeypatch.setattr(client, "MAX_PAGE", 2000)
    with pytest.raises(InputError, match="larger than the limit"):
        oai.harvest()


@pytest.mark.parametrize("login", [{"user": "reader", "password": "s3cret"}, {"token": "s3cret"}])
def test_a_redirect_carries_no_login_elsewhere(site, harvest, login):
    with serving(lambda request: (401, {"WWW-Authenticate": "Basic"}, "")) as other:
        moved = {"/": "/moved", "/moved": other.url}
        site.fault = lambda request: (
            (302, {"Location": moved[request.path]}, "") if "Authorization" in request.headers else (401, {}, "")
        )
        with pytest.raises(InputError, match="only to the address that you give"):
            harvest(site.url, **login)
        site.fault = lambda request: (307, {"Location": other.url}, "")
        with pytest.raises(InputError, match="not followed"):
            harvest(koha=site.url, client_id="client", password="s3cret")
    assert [request.headers.get("Authorization") for request in other.requests] == [None]


def test_digest(site, harvest):
    def md5(text):
        return hashlib.md5(text.encode()).hexdigest()

    def check(request):
        said = re.search('response="(.*?)"', request.headers.get("Authorization", ""))
        if not said or said[1] != md5(f"{md5('reader:r:s3cret')}:n:{md5('GET:/dump')}"):
            return 401, {"WWW-Authenticate": 'Digest realm="r", nonce="n"'}, ""

    site.fault = check
    assert harvest(site.url + "dump", user="reader", password="s3cret").added == 3


def test_the_login_of_the_store_never_goes_to_the_catalogue(site, harvest, tmp_path, monkeypatch):
    monkeypatch.setenv("UNIMARC2RDF_PASSWORD", "for-the-store")
    monkeypatch.setenv("UNIMARC2RDF_TOKEN", "for-the-store")
    (tmp_path / "config.toml").write_text(f'user = "writer"\nfiles = "{site.url}"')
    first(site, (401, {}, ""))
    with pytest.raises(InputError, match="401"):
        harvest(config=tmp_path / "config.toml")
    with pytest.raises(ConfigError, match="UNIMARC2RDF_HARVEST_PASSWORD"):
        harvest(site.url, user="reader")
    assert [request.headers.get("Authorization") for request in site.requests] == [None]
