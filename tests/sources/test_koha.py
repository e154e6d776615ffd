"""Koha's REST API, against a server that plays it."""

from datetime import UTC, datetime

import pytest
from support.catalogues import Koha, counts, labels, published, serving, topic

from unimarc2rdf import InputError

NUMBERS = [f"k{id}" for id in range(1, 11)]  # the 001 is not the id


@pytest.fixture
def koha(monkeypatch):
    monkeypatch.setenv("UNIMARC2RDF_HARVEST_PASSWORD", Koha.SECRET)
    catalogue = Koha()
    for id, number in enumerate(NUMBERS, 1):
        catalogue.put(id, topic(number))
    with serving(catalogue) as site:
        yield site


def fetched(site):
    return [request for request in site.requests if request.headers["Accept"] == "application/marcxml+xml"]


@pytest.mark.parametrize("path, login", [("", {"user": Koha.USER}), ("api/v1/", {"client_id": Koha.CLIENT})])
def test_a_night_fetches_only_what_changed(koha, harvest, mirror, path, login):
    assert counts(harvest(koha=koha.url + path, **login)) == (10, 0, 0, 0)
    koha.answer.put(2, topic("k2", "Parcs", "20210101000000"), "2021-01-01 00:00:00")
    del koha.answer.rows[7]
    koha.requests.clear()
    assert counts(harvest(complete=True)) == (0, 1, 1, 8)
    assert [request.arguments["_per_page"] for request in fetched(koha)] == ["1"]
    assert published(mirror) == labels(NUMBERS) | {"k2": "Parcs", "k7": "†Sujet k7"}
    assert not any(Koha.SECRET.encode() in file.read_bytes() for file in mirror.iterdir())


def test_a_record_saved_twice_under_one_date(koha, harvest, mirror):
    today = f"{datetime.now(UTC):%Y-%m-%d}"
    koha.answer.put(1, topic("k1"), today)
    harvest(koha=koha.url, user=Koha.USER)
    koha.answer.put(1, topic("k1", "Parcs"), today)
    assert counts(harvest()) == (0, 1, 0, 9)


def test_a_token_that_expires_is_renewed(koha, harvest):
    koha.fault = lambda request: koha.answer.tokens.clear() if len(koha.requests) == 5 else None
    assert harvest(koha=koha.url, client_id=Koha.CLIENT).added == 10
    assert sum(request.path.endswith("token") for request in koha.requests) == 2


def test_a_deletion_between_the_list_and_the_records_mixes_nothing_up(koha, harvest, mirror):
    def delete(request):
        if fetched(koha):
            koha.answer.rows.pop(2, None)

    koha.fault = delete
    harvest(koha=koha.url, user=Koha.USER)
    del koha.answer.rows[3]
    harvest(complete=True)
    assert published(mirror) == labels(NUMBERS[:1] + NUMBERS[2:]) | {"k3": "†Sujet k3"}


def test_a_stopped_harvest_goes_on_where_it_was(koha, harvest):
    koha.fault = lambda request: len(fetched(koha)) > 2 and (503, {}, "Under maintenance")
    with pytest.raises(InputError, match="503: Under maintenance"):
        harvest(koha=koha.url, user=Koha.USER)
    koha.fault, koha.requests = lambda request: None, []
    assert harvest(koha=koha.url, user=Koha.USER).added == 10 and len(fetched(koha)) == 1


@pytest.mark.parametrize("login", [{"user": Koha.USER}, {"client_id": Koha.CLIENT}])
def test_a_wrong_secret_is_tried_once_and_not_shown(koha, harvest, login):
    with pytest.raises(InputError, match="Check --") as refusal:
        harvest(koha=koha.url, password="mistyped-secret", **login)
    assert "mistyped" not in str(refusal.value) and len(koha.requests) <= 2
