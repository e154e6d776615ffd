"""Nights of a mirror in any order. After each, the store equals `convert` of its records in one file."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test
from support.drawn import files, ids, links, names, profiles, records, text
from support.graphs import BASE
from support.library import counts, nth
from support.nights import Mirrored, watched

import unimarc2rdf
from unimarc2rdf import StoreError
from unimarc2rdf.run.cache import CacheFile

# More nights are played with UNIMARC2RDF_NIGHTS=200.
EXAMPLES = int(os.environ.get("UNIMARC2RDF_NIGHTS", 4))
# Fields whose effect reaches other records: by whose numbers the file holds, or by a subject that two units share.
far_reaching = st.sampled_from(
    [
        "801 #0$aFR$bABES",
        "550 ##$3027254070$aIdRef",
        "550 ##$0http://www.idref.fr/027254070$aAdresse",
        "035 ##$a(IdRef)027254070",
        "950 ##$aLocal",
    ]
) | st.builds(f"500 ##$3{BASE}{{}}{{}}$aPartie".format, ids, st.sampled_from(["", "#entity"]))
NOTE = '[unimarc.fields]\n950 = {{ name = "Fonds", use = "note", subfields = "a", property = "skos:{}" }}\n'


class Nights(RuleBasedStateMachine):
    def __init__(self, folder, relay, cheap):
        super().__init__()
        self.library, self.cheap = Mirrored(Path(tempfile.mkdtemp(dir=folder)), relay), cheap
        self.catalogue, self.day = {}, 0

    def harvest(self, edits, **options):
        """Each version is newer than the last, so that the mirror takes it."""
        self.day += 1
        for id, (leader, *fields) in edits.items():
            self.catalogue[id] = (leader, *(one for one in fields if one[:3] != "005"))
        stamp = f"005 {2000 + self.day}0101"
        self.library.harvest(text({id: (*self.catalogue[id], stamp) for id in edits}), **options)

    def push(self):
        with watched() as work:
            summary = self.library.push(force=True)
        self.cheap.append(not work.read_all)
        self.library.assert_equals_convert(summary)
        # To a push that knows no cache, the digests are right too.
        again = self.library.push(self.library.as_one_file(), prune=True, dry_run=True)
        assert counts(again) == (0, 0, summary.converted, 0)
        assert sum(counts(summary)[:3]) == summary.converted

    def known(self, data):
        return data.draw(st.sampled_from(sorted(self.catalogue)))

    @initialize(file=files)
    def first_night(self, file):
        self.harvest(file)
        self.push()

    @rule(id=ids, record=records, more=st.lists(far_reaching, max_size=2))
    def edit(self, id, record, more):
        self.harvest({id: (*record, *more)})
        self.push()

    @rule(data=st.data(), field=links | far_reaching)
    def add_a_field(self, data, field):
        id = self.known(data)
        self.harvest({id: (*self.catalogue[id], field)})
        self.push()

    @rule(data=st.data(), name=names)
    def rename(self, data, name):
        leader, heading, *rest = self.catalogue[id := self.known(data)]
        self.harvest({id: (leader, f"{heading[:3]} ##$a{name}", *rest)})
        self.push()

    @rule(data=st.data())
    def merge(self, data):
        loser, winner = self.known(data), self.known(data)
        gone = ("LDR 00000dx##a2200000###45##", self.catalogue[loser][1], f"835 ##$9{winner}")
        self.harvest({winner: (*self.catalogue[winner], f"035 ##$z{loser}"), loser: gone})
        self.push()

    @precondition(lambda self: len(self.catalogue) > 1)
    @rule(data=st.data())
    def delete(self, data):
        del self.catalogue[self.known(data)]
        self.harvest(dict(self.catalogue), complete=True, force=True)
        self.push()

    @rule(name=names, field=links)
    def add_a_record_without_a_number(self, name, field):
        self.library.harvest(f"250 ##$a{name}\n{field}\n")
        self.push()

    @rule(term=st.sampled_from(["note", "scopeNote"]), profile=profiles)
    def change_the_mapping(self, term, profile):
        (path := self.library.folder / "mapping.toml").write_text(NOTE.format(term))
        self.library.options |= {"mapping": path, "profile": profile}
        self.push()

    @rule(edits=files, at=st.none() | st.integers(1, 12))
    def kill(self, edits, at):
        """In any operation on the store, or after the last and before the cache is saved."""
        self.harvest(edits)
        killing = self.library.failing(nth(at)) if at else patch.object(CacheFile, "save", side_effect=StoreError)
        with killing, contextlib.suppress(StoreError):
            self.library.push(force=True)
        self.push()

    def teardown(self):
        if self.catalogue:
            shutil.rmtree(self.library.mirror / "cache")
            self.push()
            if len(self.catalogue) > 1:
                unimarc2rdf.harvest(mirror=self.library.mirror, forget=[min(self.catalogue)])
                self.push()


@pytest.mark.parametrize("library", ["embedded", "oxigraph"], indirect=True)
def test_after_every_night_the_store_equals_the_conversion(library):
    cheap = []
    # Shrinking would take many minutes.
    limits = settings(max_examples=EXAMPLES, stateful_step_count=8, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Nights(library.folder, library.relay, cheap), settings=limits)
    assert any(cheap)
