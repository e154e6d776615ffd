"""A library that harvests into a mirror and pushes that."""

import json
from contextlib import contextmanager
from unittest.mock import patch

from support.graphs import BASE, convert_files
from support.library import Library
from support.servers import plain

import unimarc2rdf
from unimarc2rdf.api.records import rewrite
from unimarc2rdf.dialects import Dialects
from unimarc2rdf.stores.digests import Digests


class Mirrored(Library):
    """`options` are those that decide the triples."""

    def __init__(self, folder, relay=None):
        super().__init__(folder, relay)
        self.mirror, self.report = folder / "mirror", folder / "report.json"
        self.options = {"base_uri": BASE, "language": "fre", "jobs": 1}

    def harvest(self, text, **options):
        return unimarc2rdf.harvest([self.file(text)], mirror=self.mirror, **options)

    def push(self, *paths, **options):
        target = self.relay.arguments() if self.relay else {"store": self.store}
        given = {"graph": self.graph, "report": self.report, **self.options, **target, **options}
        return unimarc2rdf.push(paths or [self.mirror], **given)

    def night(self, text, **options):
        self.harvest(text)
        return self.push(**options)

    def caches(self):
        return sorted((self.mirror / "cache").glob("*"))

    def as_one_file(self):
        with open(path := self.folder / "all.txt", "wb") as file:
            rewrite([self.mirror], file, "line", on_finding=lambda finding: None)
        return path

    def assert_equals_convert(self, summary):
        """The triples, the summary and the report of the last push, against those of the records in one file."""
        judge = convert_files(self.as_one_file(), **self.options)
        assert self.triples() == plain(judge.store)
        assert summary.as_dict().items() >= judge.summary.as_dict().items()
        named = {"file": str(self.mirror)}
        assert json.loads(self.report.read_bytes())["findings"] == [one | named for one in judge.findings]
        assert [(one.count, one.example[:6]) for one in summary.findings] == [
            (one.count, one.example[:6]) for one in judge.summary.findings
        ]


class Work:
    """The 001 of each record that was mapped, and whether every state was read from the store."""

    def __init__(self):
        self.mapped, self.read_all = [], False


@contextmanager
def watched():
    work = Work()

    def read(dialects, records, original=Dialects.read_all):
        work.mapped += [record["001"].content if "001" in record else "" for record in records]
        return original(dialects, records)

    def states(digests, original=Digests.states):
        work.read_all = True
        return original(digests)

    with patch.object(Dialects, "read_all", read), patch.object(Digests, "states", states):
        yield work
