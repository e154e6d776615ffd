"""Converts a few lines of record, and asks the result in SPARQL. `:1` is the concept whose 001 is 1."""

import io
import json
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import pyoxigraph

import unimarc2rdf
from unimarc2rdf.mapping import load_mapping

BASE = "http://x.example/"
PREFIXES = {"": BASE, **load_mapping().prefixes}


class Graph:
    def __init__(self, ntriples, findings=(), summary=None):
        self.ntriples, self.findings, self.summary = ntriples, list(findings), summary
        self.store = pyoxigraph.Store()
        self.store.load(ntriples, pyoxigraph.RdfFormat.N_TRIPLES)

    def query(self, text):
        return self.store.query(text, base_iri=BASE, prefixes=PREFIXES)

    def has(self, pattern):
        return bool(self.query(f"ASK {{ {pattern}\n}}"))

    def values(self, pattern):
        """The text or address of each ?x."""
        return {row["x"].value for row in self.query(f"SELECT ?x {{ {pattern}\n}}")}

    def literals(self, pattern):
        """Each ?x as "text@tag", the tag in small letters as stores have it."""
        rows = self.query(f"SELECT ?x {{ {pattern}\n}}")
        return {row["x"].value + (f"@{row['x'].language}" if row["x"].language else "") for row in rows}

    @property
    def codes(self):
        return [finding["code"] for finding in self.findings]


def convert_files(*paths, **options):
    with tempfile.TemporaryDirectory() as folder:
        out, report = io.BytesIO(), Path(folder, "report.json")
        summary = unimarc2rdf.convert(paths, out, to="ntriples", report=report, **{"base_uri": BASE, **options})
        return Graph(out.getvalue(), json.loads(report.read_bytes())["findings"], summary)


def convert(*files, **options):
    """Each argument is the text of one file in the line form. The language of cataloguing is French unless given."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.txt") for number in range(len(files))]
        for path, text in zip(paths, files, strict=True):
            path.write_text(textwrap.dedent(text), encoding="utf-8")
        return convert_files(*paths, **{"language": "fre", **options})


def command(*arguments, **more):
    """Run the program as a user does. Standard output is bytes, standard error text."""
    done = subprocess.run([sys.executable, "-m", "unimarc2rdf", *map(str, arguments)], capture_output=True, **more)
    done.stderr = done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    return done
