from datetime import datetime
from functools import partial

import pytest
from support.catalogues import Repository, serving, topic

import unimarc2rdf
from unimarc2rdf.sources import client


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that the client would have waited."""
    waited = []
    monkeypatch.setattr(client, "sleep", waited.append)
    return waited


@pytest.fixture
def mirror(tmp_path):
    return tmp_path / "mirror"


@pytest.fixture
def harvest(mirror):
    return partial(unimarc2rdf.harvest, mirror=mirror)


@pytest.fixture
def oai(harvest):
    """A repository of twelve records, one for each of the first days of 2020."""
    repository = Repository()
    for number in range(1, 13):
        repository.put(number, topic(number), datetime(2020, 1, number))
    with serving(repository) as site:
        site.put, site.harvest = repository.put, partial(harvest, oai=site.url, prefix="marcxml")
        yield site
