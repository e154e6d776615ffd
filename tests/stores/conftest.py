import pytest
from support import servers
from support.library import Library
from support.nights import Mirrored
from support.relay import relayed

from unimarc2rdf.stores import endpoint, sending


@pytest.fixture(scope="session")
def oxigraph(program, tmp_path_factory):
    program(servers.OXIGRAPH)
    with servers.oxigraph(tmp_path_factory.mktemp("oxigraph")) as server:
        yield server


@pytest.fixture(scope="session")
def virtuoso(program, tmp_path_factory):
    program("virtuoso-t")
    with servers.virtuoso(tmp_path_factory.mktemp("virtuoso")) as server:
        yield server


@pytest.fixture(autouse=True)
def _no_waiting_and_no_secrets(monkeypatch):
    monkeypatch.setattr(endpoint, "BACKOFF", (0.0,) * len(endpoint.BACKOFF))
    monkeypatch.setattr(sending, "CONFIRMATION_WAITS", (0.0, 0.0))
    monkeypatch.delenv("UNIMARC2RDF_PASSWORD", raising=False)
    monkeypatch.delenv("UNIMARC2RDF_TOKEN", raising=False)


def _library(request, folder, name):
    if name == "embedded":
        yield Library(folder)
    else:
        with relayed(request.getfixturevalue(name)) as relay:
            yield Library(folder, relay)


@pytest.fixture(params=["embedded", "oxigraph", "virtuoso"])
def library(request, tmp_path):
    yield from _library(request, tmp_path, request.param)


@pytest.fixture(params=["oxigraph", "virtuoso"])
def remote(request, tmp_path):
    yield from _library(request, tmp_path, request.param)


@pytest.fixture
def networked(request, tmp_path):
    """For what does not depend on the kind of store."""
    yield from _library(request, tmp_path, "oxigraph")


@pytest.fixture
def embedded(tmp_path):
    return Library(tmp_path)


@pytest.fixture
def mirrored(library):
    return Mirrored(library.folder, library.relay)
