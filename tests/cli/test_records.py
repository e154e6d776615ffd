import gzip
import json
import subprocess
import sys
import unicodedata
from pathlib import Path

import pymarc
import pytest
from click.testing import CliRunner
from support.codec_samples import BRONTE, CASTLES, SAND, THREE, collection, iso, line, named

from unimarc2rdf.cli import main

CLEAN = b"".join(map(iso, THREE))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def records(content, *arguments):
    Path("in").write_bytes(content if isinstance(content, bytes) else content.encode())
    return CliRunner().invoke(main, ["records", "in", *arguments], catch_exceptions=False)


@pytest.mark.parametrize(("name", "is_told"), [("a.csv", True), ("a.mrk.gz", True), ("a.txt", False), ("a.mrc", False)])
def test_an_ending_that_promises_another_format_gets_a_warning(name, is_told):
    assert ("ending-misleading" in records(CLEAN, "-o", name).stderr) == is_told


def contents(record):
    def content(field):
        return field.data or "".join(field.indicators) + "".join(f"\x1f{code}{text}" for code, text in field.subfields)

    return [(field.tag, content(field)) for field in record]


def test_the_line_form_is_the_default():
    result = records(collection([BRONTE, CASTLES]))
    assert (result.exit_code, result.stdout) == (0, line(BRONTE) + "\n" + line(CASTLES))
    assert "2 records read: 2 written, 0 rejected" in result.stderr


@pytest.mark.parametrize(
    ("name", "parse"),
    [
        ("out.mrc", lambda path: pymarc.MARCReader(path.read_bytes(), force_utf8=True)),
        ("out.mrc.gz", lambda path: pymarc.MARCReader(gzip.decompress(path.read_bytes()), force_utf8=True)),
        ("out.xml", lambda path: pymarc.parse_xml_to_array(str(path), strict=True)),
        ("out.json", lambda path: pymarc.JSONReader(path.read_text("utf-8"))),
    ],
)
def test_pymarc_reads_what_is_written(name, parse):
    assert records("\n".join(map(line, THREE)), "-o", name).exit_code == 0
    assert [contents(record) for record in parse(Path(name))] == THREE


@pytest.mark.parametrize(("ours", "theirs"), [("iso2709", "marc"), ("marcxml", "marcxml"), ("jsonl", "json")])
def test_yaz_reads_what_is_written(program, ours, theirs):
    records(line(BRONTE), "--to", ours, "-o", "out")
    done = subprocess.run([program("yaz-marcdump"), "-i", theirs, "-o", "marc", "out"], capture_output=True)
    assert [contents(record) for record in pymarc.MARCReader(done.stdout, force_utf8=True)] == [BRONTE]


def test_a_clean_file_is_rewritten_byte_for_byte():
    assert records(CLEAN, "--to", "iso2709").stdout_bytes == CLEAN


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("20010125afrey010302##ba0", "20010125afrey50######ba0"),
        ("20121025##############frey0103####ba", "20121025##############frey50######ba"),
        ("20010125afrey0103#ba0", "20010125afrey50###ba0"),
        ("20010125", "20010125"),
    ],
)
def test_100_is_set_to_unicode(before, after):
    assert records(f"001 1\n100 ##$a{before}\n200 #1$aSand").stdout == f"001 1\n100 ##$a{after}\n200 #1$aSand\n"


def test_marc_21_says_unicode_in_its_leader():
    result = records(
        iso([("001", "1"), ("100", b"1 \x1faL\xe2eon")], leader="00000nz   2200000n  4500"), "--to", "json"
    )
    (record,) = json.loads(unicodedata.normalize("NFC", result.stdout))
    assert (record["leader"][9], record["fields"][1]["100"]["subfields"]) == ("a", [{"a": "Léon"}])


def test_the_character_set_that_was_chosen_is_told():
    result = records(named("Антон Чехов".encode("koi8-r")))
    assert "$aАнтон Чехов" in result.stdout
    assert "KOI8-R" in result.stderr
    assert records(named("Антон Чехов".encode("koi8-r")), "--quiet").stderr == ""


def test_id_picks_records():
    assert records(collection(THREE), "--id", "3", "--id", "2").stdout == line(BRONTE) + "\n" + line(CASTLES)


@pytest.mark.parametrize(("more", "status"), [([], 2), (["--id", "1"], 1)])
def test_an_id_that_is_not_there_is_an_error(more, status):
    result = records(CLEAN, "--id", "77", *more)
    assert result.exit_code == status
    assert "001 77" in result.stderr


def test_rejects_keep_their_bytes():
    result = records(iso(SAND) + iso(BRONTE)[:70] + iso(CASTLES), "--rejects", "bad.mrc")
    assert (result.exit_code, Path("bad.mrc").read_bytes()) == (1, iso(BRONTE)[:70])
    assert "record 2 (001 2)" in result.stderr


def test_a_record_that_a_form_cannot_hold_is_rejected_with_the_remedy():
    result = records(line(SAND) + "\n001 2\n300 0#$a" + "x" * 10_000, "--to", "iso2709")
    assert (result.exit_code, result.stdout_bytes) == (1, iso(SAND))
    assert "--to marcxml" in result.stderr


def test_strict_fails_on_a_warning():
    noisy = iso(SAND) + b"noise"
    assert (records(noisy).exit_code, records(noisy, "--strict").exit_code) == (0, 1)


@pytest.mark.parametrize("content", [b"", CLEAN[:70]])
def test_a_run_that_fails_leaves_the_old_output_and_nothing_else(content):
    Path("out.xml").write_text("old")
    assert records(content, "-o", "out.xml", "--rejects", "bad").exit_code == 2
    assert Path("out.xml").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["in", "out.xml"]


def test_the_input_is_never_overwritten():
    assert records(CLEAN, "-o", "in").exit_code == 2
    assert Path("in").read_bytes() == CLEAN


def test_standard_input_may_be_packed():
    command = [sys.executable, "-c", "from unimarc2rdf.cli import main; main()", "records", "-", "--to", "iso2709"]
    assert subprocess.run(command, input=gzip.compress(CLEAN), capture_output=True).stdout == CLEAN


def test_a_leader_with_collapsed_blanks_keeps_its_encoding_level():
    result = records('<record><leader> cx l22 3 45 </leader><controlfield tag="001">1</controlfield></record>')
    assert result.stdout.splitlines()[0] == "LDR 00000cx##l22000003##45##"
