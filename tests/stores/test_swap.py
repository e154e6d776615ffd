"""A replacement whose copy is harmed, or whose swap fails."""

import pytest
from support.library import codes, converted, nth, record, topics

from unimarc2rdf import StoreError
from unimarc2rdf.stores.digests import beside

OLD, NEW, UPDATE = topics(9), topics(8).replace("Sujet", "Thème"), record("new", "Nouveau")


def test_the_next_push_finishes_a_swap_that_failed(library):
    library.push(OLD)
    library.stopped(nth(2, "NOT EXISTS"), NEW, replace=True)
    assert codes(library.push(UPDATE)) == set()
    assert library.triples() == converted(NEW, UPDATE)


@pytest.mark.parametrize("harm", ["DROP SILENT GRAPH <{}>", "DELETE WHERE {{ GRAPH <{}> {{ ?s a ?class }} }}"])
def test_a_copy_that_is_no_longer_whole_is_not_swapped_in(library, harm):
    library.push(OLD)
    library.stopped(nth(1, "NOT EXISTS"), NEW, replace=True)
    library.update(harm.format(beside(library.graph, "next")))
    assert codes(library.push(UPDATE)) == {"swap-abandoned"}
    assert library.triples() == converted(OLD, UPDATE)


@pytest.mark.parametrize("moment", [b"#inScheme>", b"NOT EXISTS"])
def test_a_copy_that_is_dropped_during_the_push_is_not_swapped_in(remote, moment):
    def drop(request):
        if moment in request.body and request.is_update:
            answer = remote.relay.forward(request) if moment != b"NOT EXISTS" else None
            remote.update(f"DROP SILENT GRAPH <{beside(remote.graph, 'next')}>")
            return answer

    remote.push(OLD)
    remote.relay.fault = drop
    with pytest.raises(StoreError, match="new copy"):
        remote.push(NEW, replace=True)
    remote.relay.fault = lambda request: None
    assert codes(remote.push(UPDATE)) == set()
    assert remote.triples() == converted(OLD, UPDATE)


def test_a_swap_that_the_store_always_refuses_blocks_no_later_push(remote):
    remote.push(OLD)
    remote.relay.fault = lambda request: (
        (500, {}, b"Too much") if request.is_update and b"NOT EXISTS" in request.body else None
    )
    with pytest.raises(StoreError, match=r"Too much(.|\n)*gives it up"):
        remote.push(NEW, replace=True)
    assert codes(remote.push(UPDATE)) == {"swap-abandoned"}
    assert remote.triples() == converted(OLD, UPDATE)
    assert remote.triples(beside(remote.graph, "next")) == set()


def test_a_swap_that_is_given_up_halfway_needs_the_full_file(library):
    library.push(OLD)
    library.stopped(nth(2, "NOT EXISTS"), NEW + UPDATE, replace=True)
    library.update(f"DROP SILENT GRAPH <{beside(library.graph, 'next')}>")
    with pytest.raises(StoreError, match="full file with --prune"):
        library.push(UPDATE)
    library.push(NEW, prune=True)
    assert library.triples() == converted(NEW)


@pytest.mark.parametrize(("private", "replace"), [(True, True), (False, True), (True, False)])
def test_a_push_tells_a_year_from_its_first_day(library, private, replace):
    def dates(triples):
        return {(p, o[0][:10].rstrip("Z")) for _, p, o in triples if o[0].startswith("1970")}

    person = "001 1\n200 #1$aVivante\n640 1#$f 19700101\n"
    before, after = (dates(converted(person, include_private=one)) for one in (private, not private))
    assert {date for _, date in before ^ after} == {"1970", "1970-01-01"}
    library.push(person, include_private=private)
    library.push(person, include_private=not private, replace=replace)
    assert dates(library.triples()) == after
