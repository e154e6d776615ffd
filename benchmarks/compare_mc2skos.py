"""Checks that we say every label, note and link that mc2skos says of a MARC 21 file.

    python benchmarks/compare_mc2skos.py PATH/TO/mc2skos [FILE]

FILE is the corpus's lcsh.mrc unless given. docs/mc2skos.md tells how to install mc2skos, and the reason for each
kind of difference. Exits with 1 if a statement of mc2skos's has no counterpart.
"""

import argparse
import io
import re
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

import pyoxigraph
from inputs import CORPUS

import unimarc2rdf
from unimarc2rdf.codec.writing import to_marcxml

BASE = "http://example.org/a/"
BLANK = "_BLANK_"  # mc2skos must put something for a blank in a number, which we leave out
UNEXPLAINED = "not said by us"

# For each subject and each property by its local name: the text and language tag of each value.
Said = dict[tuple[str, str], list[tuple[str, str]]]


def said(quads: Iterable[pyoxigraph.Quad]) -> Said:
    found: Said = defaultdict(list)
    for quad in quads:
        name = re.split("[/#]", quad.predicate.value)[-1]
        value = (getattr(quad.object, "value", ""), getattr(quad.object, "language", None) or "")
        found[str(quad.subject), name].append(value)
    return found


def words(text: str) -> list[str]:
    return re.findall(r"\w+", text)


def within(part: list[str], whole: list[str]) -> bool:
    """Whether all these words are in the other text, in the same order."""
    rest = iter(whole)
    return all(word in rest for word in part)


def verdict(ours: Said, subject: str, name: str, text: str, language: str) -> str:
    """How we say what mc2skos says."""

    def texts(name: str) -> list[str]:
        return [value for value, tag in ours[subject, name] if tag in (language, "")]

    if text in texts(name):
        return "the same"
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if text in texts(name):
        return "in NFC, with single blanks"
    if text.replace("http://", "https://") in texts(name):
        return "at the agency's https address"
    if name == "modified" and any(value.startswith(text) for value in texts(name)):
        return "with the time of day"
    if name == "note" and text.startswith("Source: "):
        cited = text.removeprefix("Source: ")
        return "as dct:source, with $b" if any(value.startswith(cited) for value in texts("source")) else UNEXPLAINED
    if name == "note" and any(words(text) == words(value) for value in texts("scopeNote")):
        return "as skos:scopeNote"
    if name == "altLabel" and text in texts("hiddenLabel"):
        return "as skos:hiddenLabel"
    if name.endswith("Label") and any(within(words(text), words(value)) for value in texts(name)):
        return "with the subfields that mc2skos drops"
    if name == "altLabel" and any(within(words(text), words(value)) for value in texts("hiddenLabel")):
        return "as skos:hiddenLabel"
    return UNEXPLAINED


def compare(mc2skos: str, path: Path) -> Counter[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        xml, turtle, out = Path(folder, "in.xml"), Path(folder, "out.ttl"), io.BytesIO()
        records = b"".join(map(to_marcxml, unimarc2rdf.read(path)))
        xml.write_bytes(b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n' + records + b"</collection>\n")
        options = ["--uri", BASE + "{control_number}", "--scheme", BASE, "--whitespace", BLANK, "--altlabels"]
        subprocess.run([mc2skos, *options, xml, turtle], check=True, capture_output=True)
        theirs = said(pyoxigraph.parse(turtle.read_text("utf-8").replace(BLANK, ""), pyoxigraph.RdfFormat.TURTLE))
        unimarc2rdf.convert([xml], out, to="ntriples", base_uri=BASE, profile="skos", include_private=True)
    ours = said(pyoxigraph.parse(out.getvalue(), pyoxigraph.RdfFormat.N_TRIPLES))
    counts: Counter[tuple[str, str]] = Counter()
    for (subject, name), values in theirs.items():
        for text, language in values:
            outcome = verdict(ours, subject, name, text, language)
            counts[name, outcome] += 1
            if outcome == UNEXPLAINED:
                print(f"{subject} {name} {text!r}", file=sys.stderr)
    compared = {name for _, name in theirs} | {"source", "scopeNote"}
    for (subject, name), values in ours.items():
        if name not in compared and values and (subject, "prefLabel") in theirs:
            counts[name, "only said by us"] += len(values)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mc2skos", help="the mc2skos program")
    parser.add_argument("file", nargs="?", type=Path, default=CORPUS / "marc21" / "lcsh.mrc")
    arguments = parser.parse_args()
    counts = compare(arguments.mc2skos, arguments.file)
    for (name, outcome), count in sorted(counts.items()):
        print(f"{count:7,}  {name:14} {outcome}")
    return int(any(outcome == UNEXPLAINED for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
