"""OAI-PMH, against the server of the package oaipmh, with faults played before it."""

import re
from datetime import datetime, timedelta

import pytest
from support.catalogues import HANG_UP, counts, export, labels, published, topic
from support.graphs import convert_files

from unimarc2rdf import InputError

ALL = labels(range(1, 13))
LATER = "20210101000000"


def lists(site):
    return [request.arguments for request in site.requests if request.arguments["verb"] == "ListRecords"]


def codes(summary):
    return [group.code for group in summary.findings]


def page(inside):
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{inside}</OAI-PMH>'


def on_tokens(site, *answers):
    """The first requests with a token get these answers; None lets one pass."""
    left = iter(answers)
    site.fault = lambda request: next(left, None) if "resumptionToken" in request.arguments else None


def test_the_mirror_gives_what_the_file_gives(oai, mirror, tmp_path):
    assert counts(oai.harvest(set="auth")) == (12, 0, 0, 0)
    file = export(tmp_path / "all.xml", map(topic, range(1, 13)))
    assert convert_files(mirror).ntriples == convert_files(file).ntriples
    assert [sorted(one) for one in lists(oai)] == [
        ["metadataPrefix", "set", "verb"],
        *[["resumptionToken", "verb"]] * 2,
    ]


def test_later_nights_fetch_only_what_changed(oai, harvest, mirror):
    oai.harvest()
    assert harvest().read == 0
    oai.put(2, topic(2, "Jardins", LATER))
    oai.put(3, None)
    oai.put(13, topic(13))
    oai.put(99, None)
    summary = harvest()
    assert (summary.read, counts(summary), codes(summary)) == (4, (1, 1, 1, 0), [])
    assert published(mirror) == labels(range(1, 14)) | {"2": "Jardins", "3": "†Sujet 3"}


@pytest.mark.parametrize(
    "granularity, start", [("YYYY-MM-DD", "2024-02-29"), ("YYYY-MM-DDthh:mm:ssZ", "2024-02-29T23:59:59Z")]
)
def test_the_next_start_is_by_the_services_clock_and_granularity(oai, harvest, granularity, start):
    oai.answer.granularity = granularity
    oai.fault = lambda request: re.sub(rb"(<responseDate>)[^<]*", rb"\g<1>2024-03-01T00:00:00Z", oai.answer(request))
    oai.harvest()
    harvest()
    assert lists(oai)[-1]["from"] == start


def test_another_set_is_fetched_from_its_start(oai):
    assert codes(oai.harvest(set="misspelt")) == ["source-empty"]
    assert oai.harvest(set="auth").added == 12


def test_an_item_need_not_be_named_by_its_001(oai, harvest, mirror):
    oai.put("AUT-7", topic("jk1"))
    oai.put("X:3", topic("jk2"))
    oai.harvest()
    oai.put("X:3", None)
    oai.put("AUT-7", topic("jk3"))
    harvest()
    assert published(mirror) == ALL | {"jk1": "†Sujet jk1", "jk2": "†Sujet jk2", "jk3": "Sujet jk3"}


def test_a_record_that_moves_to_another_item_stays(oai, harvest, mirror):
    oai.harvest()
    oai.answer.items.clear()
    oai.put("new", topic(1))
    oai.put(1, None)
    harvest()
    assert published(mirror) == ALL


def test_from_a_dump_on(oai, harvest, mirror, tmp_path):
    harvest(export(tmp_path / "dump.xml", [topic(number, version="20200301000000") for number in range(1, 13)]))
    oai.put(3, None)
    assert codes(oai.harvest()) == ["deletion-unplaced", "start-inferred"]
    assert (lists(oai)[0]["from"], published(mirror)) == ("2020-02-23T00:00:00Z", ALL)
    oai.put(3, None, datetime(2020, 4, 1))  # it is not sent again
    oai.put(4, topic(4, "Parcs", LATER))  # this shows how items are named
    assert codes(harvest()) == []
    assert published(mirror) == ALL | {"3": "†Sujet 3", "4": "Parcs"}
    assert harvest(tmp_path / "dump.xml").older == 2
    assert published(mirror) == ALL | {"3": "†Sujet 3", "4": "Parcs"}


def test_a_deletion_is_not_guessed_where_names_are_no_numbers(oai, harvest, mirror, tmp_path):
    harvest(export(tmp_path / "dump.xml", [topic(number) for number in range(1, 7)]))
    oai.answer.items.clear()
    for number in range(1, 7):
        oai.put(7 - number, topic(number) if number < 6 else None, datetime(2020, 1, number))
    assert "deletion-unplaced" in codes(oai.harvest(since="2020-01-05"))
    assert published(mirror) == labels(range(1, 7))
    assert codes(harvest(complete=True)) == []
    assert published(mirror) == labels(range(1, 6)) | {"6": "†Sujet 6"}


def test_a_service_that_tells_no_deletions(oai, harvest, mirror):
    oai.answer.deletions = "no"
    oai.harvest()
    del oai.answer.items["oai:example.org:5"]
    assert codes(harvest()) == ["deletions-untold"]
    assert counts(harvest(complete=True)) == (0, 0, 1, 11)


@pytest.mark.parametrize(
    "fault",
    [
        HANG_UP,
        (502, {}, ""),
        "<html><p>Maintenance</html>",
        page(""),
        page("<ListRecords><record>")[:-10],
        (200, {"Content-Length": 9999}, "<OAI"),
    ],
)
def test_a_failed_page_is_asked_for_again(oai, mirror, fault):
    on_tokens(oai, fault)
    oai.harvest()
    assert lists(oai)[1] == lists(oai)[2] and published(mirror) == ALL


def test_a_stopped_harvest_shows_nothing_and_is_finished_by_the_next(oai, harvest, mirror):
    oai.harvest()
    for number in range(1, 13):
        oai.put(number, topic(number, "Neuf", LATER))
    on_tokens(oai, None, *[(500, {}, "")] * 6)
    with pytest.raises(InputError, match="answered 500"):
        harvest()
    assert published(mirror) == ALL
    failed = lists(oai)[-1]
    oai.requests.clear()
    assert counts(harvest()) == (0, 12, 0, 0)
    assert lists(oai) == [failed]


@pytest.mark.parametrize("refusal", [page('<error code="badResumptionToken"/>'), (404, {}, "")])
def test_a_token_that_expired_overnight(oai, mirror, refusal):
    on_tokens(oai, (403, {}, ""))
    with pytest.raises(InputError, match="403"):
        oai.harvest(complete=True)
    on_tokens(oai, refusal)
    assert counts(oai.harvest(complete=True)) == (12, 0, 0, 0)


def test_tokens_that_always_expire(oai):
    on_tokens(oai, *[page('<error code="badResumptionToken"/>')] * 99)
    with pytest.raises(InputError, match="forgets its tokens"):
        oai.harvest()


def test_a_page_with_a_token_and_no_record(oai, mirror):
    def empty(request):
        oai.fault = lambda request: None
        return page(
            f"<ListRecords><resumptionToken>{request.arguments['resumptionToken']}</resumptionToken></ListRecords>"
        )

    oai.fault = lambda request: "resumptionToken" in request.arguments and empty(request)
    assert oai.harvest().added == 12
    on_tokens(oai, *[page("<ListRecords><resumptionToken>a%2B b</resumptionToken></ListRecords>")] * 99)
    with pytest.raises(InputError, match="does not end"):
        oai.harvest(complete=True)
    assert lists(oai)[-1]["resumptionToken"] == "a%2B b"


@pytest.mark.parametrize("granularity", ["YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"])
def test_windows_narrow_for_a_service_that_refuses_many_hits(oai, mirror, granularity):
    def too_many(request):
        start, end = (request.arguments.get(name, open_end)[:10] for name, open_end in (("from", "0"), ("until", "9")))
        hits = [when for _, when in oai.answer.items.values() if start <= f"{when:%Y-%m-%d}" <= end]
        return (413, {}, "<html>") if "metadataPrefix" in request.arguments and len(hits) > 3 else None

    oai.answer.granularity, oai.fault = granularity, too_many
    assert oai.harvest().read == 12 and published(mirror) == ALL
    assert len(lists(oai)) < 60 and "until" not in lists(oai)[-1]
    oai.fault = lambda request: "metadataPrefix" in request.arguments and (413, {}, "")
    with pytest.raises(InputError, match="shortest window"):
        oai.harvest()


def test_windows_of_a_given_length_leave_no_gap(oai, mirror):
    oai.put(13, topic(13), datetime(1999, 1, 1))  # before the earliest date that the service names
    assert oai.harvest(window=400).read == 13
    windows = [one for one in lists(oai) if "metadataPrefix" in one]
    starts, ends = ([datetime.fromisoformat(one[name]) for one in windows if name in one] for name in ("from", "until"))
    assert len(starts) > 2 and starts == [end + timedelta(seconds=1) for end in ends]
    assert starts[1] - starts[0] == timedelta(400)


def test_a_forbidden_character_does_not_stop_the_harvest(oai, mirror):
    oai.fault = lambda request: oai.answer(request).replace(b"Sujet 7", b"Sujet\x02 7 & &#x1F;8")
    assert codes(oai.harvest()) == ["xml-repaired"]
    assert published(mirror) == ALL | {"7": "Sujet 7 & 8"}


def test_the_wrong_prefix(oai):
    with pytest.raises(InputError, match="cannotDisseminateFormat"):
        oai.harvest(prefix="mods")
    for number in range(1, 13):
        oai.put(number, "<dc><title>Sujet</title></dc>")
    with pytest.raises(InputError, match=r"no authority record.*oai:example\.org:1"):
        oai.harvest()
