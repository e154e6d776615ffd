"""Fuzz one reader with atheris: `python fuzz/readers.py xml -max_total_time=600`.

Any input must give entries or an InputError, quickly. Every record that is read must have the promised shape,
and must come back unchanged from the forms that can hold it. Further arguments go to libFuzzer.
"""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["unimarc2rdf"]):
    from unimarc2rdf.codec import Batch, Field, Record, batches
    from unimarc2rdf.codec.charsets import legacy
    from unimarc2rdf.codec.writing import LAYOUTS, Unwritable
    from unimarc2rdf.errors import InputError

RECORD = Record.of(
    "00000nx  a2200000   45  ",
    [
        Field("001", "1"),
        Field.of("100", "  ", [("a", "20010125afrey0103    ba0")]),
        Field.of("200", " 1", [("a", "Brontë"), ("b", "Émilie")]),
        Field.of("440", "  ", [("1", "200 1"), ("a", "Чехов")]),
    ],
)


def written(form):
    layout = LAYOUTS[form]
    return layout.start + layout.between.join([layout.encode(RECORD)] * 2) + layout.end


def archives():
    data = written("iso2709")
    with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a/b.mrc", data)
        archive.writestr("README", "An export.")
    with tarfile.open(fileobj=(tarred := io.BytesIO()), mode="w", format=tarfile.GNU_FORMAT) as tar:
        (member := tarfile.TarInfo("a.mrc")).size = len(data)
        tar.addfile(member, io.BytesIO(data))
    return [gzip.compress(data), bz2.compress(data), lzma.compress(data), zipped.getvalue(), tarred.getvalue()[:2048]]


SEEDS = {
    "iso2709": [
        written("iso2709"),
        written("iso2709").replace("ë".encode(), b"\xc8e").replace("Чехов".encode(), b"\x1b(N~EH\x1b(B\xc2"),
        written("iso2709").replace(b"\x1d", b"\x1d\r\n").decode().encode("cp1251", "replace"),
    ],
    "xml": [
        written("marcxml") + written("iso2709"),
        b'<record format="InterXMarc"><leader>00000c0 ap22<Pos>c</Pos></leader><Attr Nom="IDPerenne"/></record>',
        written("marcxml"),
        b'<OAI-PMH><record><header status="deleted"><identifier>oai:x:1</identifier></header></record></OAI-PMH>',
        b"<r><!-- c --><record><recordData><![CDATA["
        + LAYOUTS["marcxml"].encode(RECORD)
        + b"]]></recordData></record></r>",
        b'<m:record><m:datafield tag="240"><m:embeddeddata><m:datafield tag="200"><m:subfield code="a">&#27;&eacute;'
        b"</m:subfield></m:datafield></m:embeddeddata></m:datafield></m:record>",
    ],
    "text": [
        written("line"),
        written("line").decode().replace("$a", " ‡a ").encode("utf-16"),
        b"=LDR  00000nx\\\\a2200000\\\\\\45\\\\\r\n=001  1\r\n=200  \\1$a{acute}Emile{dollar}\r\n",
        b'"001 1"\v040  XX \xc7\x82b eng\n400 #1$$5f$aRenn\n\n=100  1\\$a{esc}(N~EH{esc}(B\n' + written("marcxml"),
        b"Title\n00000nx  a2200000   4500\n001 1\n200  1 $a Sand $b George\n    Aurore\n",
        b"000000001 LDR   L ^^^^^nx^^a22^^^^^^^^45^^\n000000001 200 1 L $$aSand\n000000001 200 1 L $$9^^$$aG\n",
    ],
    "json": [
        b'{"_id":"1","record":[["001",null,null,"_","1"],["200"," ","1","a","S"]]}',
        written("json"),
        written("jsonl"),
        b'{"fields":[{"tag":"200","subfields":[{"code":"a","value":"S"}]}]}',
    ],
    "containers": archives(),
    "charsets": [b"\xc2e\x1b)Q\xc0\x1b$1!0!\x1b(B\xeba\xecb&#x1234;\x0eA\x0f\x1bNA\x88Le \x89"],
}


def entries(data):
    INPUT.write_bytes(data)
    return [entry for batch in batches([INPUT]) if isinstance(batch, Batch) for entry in batch.decode()]


def read_file(data):
    try:
        found = entries(data)
    except InputError:
        return
    for entry in found[:3]:
        assert (entry.record is None) == any(finding.level == "error" for finding in entry.findings)
        if entry.record is None:
            continue
        for field in entry.record:
            assert len(field.tag) == 3
            assert field.tag < "010" or field.content[2:3] in ("", "\x1f")
        for layout in LAYOUTS.values():
            with suppress(Unwritable):
                layout.encode(entry.record)
        with suppress(Unwritable):
            (again,) = entries(LAYOUTS["jsonl"].encode(entry.record))
            assert [field.subfields for field in again.record] == [field.subfields for field in entry.record]


def decode_bytes(data):
    for name in (*legacy.LIBRARY_SETS, "cp1252"):
        text = legacy.decode(data, name)
        assert text.count("\x1e") == data.count(b"\x1e")
        text.encode()
    read_file(b"001 1\n200 #1$a" + data)


if __name__ == "__main__":
    program, reader, *options = sys.argv
    with tempfile.TemporaryDirectory() as folder:
        INPUT = Path(folder, "input")
        (corpus := Path(folder, "corpus")).mkdir()
        for number, seed in enumerate(SEEDS[reader]):
            (corpus / str(number)).write_bytes(seed)
        target = decode_bytes if reader == "charsets" else read_file
        atheris.Setup([program, str(corpus), "-max_len=3000", "-timeout=20", *options], target)
        atheris.Fuzz()
