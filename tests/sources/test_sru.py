"""SRU, against a real Zebra, and against played servers for what Zebra does not do."""

from xml.sax.saxutils import escape

import pytest
from support.catalogues import counts, labels, published, serving, topic, zebra

from unimarc2rdf import InputError
from unimarc2rdf.sources import sru


def test_zebra(program, harvest, mirror, tmp_path, monkeypatch):
    program("zebrasrv")
    monkeypatch.setattr(sru, "PAGE", 5)
    with zebra(tmp_path / "zebra", map(topic, range(1, 13))) as catalogue:
        assert counts(harvest(sru=catalogue.url, query="cql.allRecords=1")) == (12, 0, 0, 0)
        catalogue.index([topic(2, "Été", "20210101000000"), topic(13)])
        catalogue.index([topic(3)], "delete")
        assert counts(harvest(complete=True)) == (1, 1, 1, 10)
        assert published(mirror) == labels(range(1, 14)) | {"2": "Été", "3": "†Sujet 3"}
        assert harvest(sru=catalogue.url + "?version=2.0", query="cql.allRecords=1").unchanged == 12
        assert harvest(sru=catalogue.url + '?x-pquery=@attr 1=_ALLRECORDS @attr 2=103 ""').unchanged == 12
        for wrong in ({"query": "nothing=1"}, {"query": "cql.allRecords=1", "schema": "mods"}):
            with pytest.raises(InputError, match="Check --query and --schema"):
                harvest(sru=catalogue.url, **wrong)


def hits(records, most=4):
    def answer(request):
        some = records[int(request.arguments["startRecord"]) - 1 :][:most]
        inside = "".join(f"<record><recordData>{record}</recordData></record>" for record in some)
        return f"<searchRetrieveResponse><numberOfRecords>{len(records)}</numberOfRecords><records>{inside}</records></searchRetrieveResponse>"

    return serving(answer)


@pytest.mark.parametrize("most", [1, 2, 10])
def test_short_pages_of_records_packed_as_text(harvest, mirror, most):
    with hits([escape(topic(number)) for number in range(1, 11)], most) as site:
        assert harvest(sru=site.url, query="all").read == 10
    assert published(mirror) == labels(range(1, 11))


def test_hits_that_shift_meanwhile_delete_nothing(harvest, mirror):
    records = [topic(number) for number in range(1, 11)]

    def shift(request):
        if len(site.requests) == 2:
            records[:] = [*records[1:], topic(11)]

    with hits(records) as site:
        harvest(sru=site.url, query="all")
        site.requests.clear()
        site.fault = shift
        assert counts(harvest(complete=True)) == (1, 0, 0, 10)
        site.fault = lambda request: records.reverse()
        with pytest.raises(InputError, match="change their order"):
            harvest(complete=True)


def test_a_diagnostic_in_the_place_of_a_record_deletes_nothing(harvest):
    records = [topic(number) for number in range(1, 11)]
    with hits(records) as site:
        harvest(sru=site.url, query="all")
        records[5] = "<diagnostic><message>Record temporarily unavailable</message></diagnostic>"
        with pytest.raises(InputError, match=r"records were rejected.*temporarily unavailable"):
            harvest(complete=True)


def test_a_list_that_ends_before_its_count(harvest):
    with (
        serving(
            lambda request: "<searchRetrieveResponse><numberOfRecords>9</numberOfRecords></searchRetrieveResponse>"
        ) as site,
        pytest.raises(InputError, match="although there are 9"),
    ):
        harvest(sru=site.url, query="all")
