import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import zipfile

import pytest
from support.codec_samples import BRONTE, LEADER, SAND, THREE, as_json, collection, iso, line

from unimarc2rdf.codec import Batch, batches, read, total_size
from unimarc2rdf.codec.reading import BATCH_RECORDS
from unimarc2rdf.errors import InputError

CLEAN = b"".join(map(iso, THREE))
MAB = "nM2.01200024      p"


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        (member := tarfile.TarInfo("./export/a.mrc")).size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


PACKED = {
    "gzip": gzip.compress(CLEAN),
    "gzip in parts": b"".join(gzip.compress(iso(fields)) for fields in THREE),
    "bzip2": bz2.compress(CLEAN),
    "xz": lzma.compress(CLEAN),
    "zip": zipped({"b.xml": collection(THREE[1:]), "a.txt": line(SAND), "__MACOSX/._a.txt": b"\0\5"}),
    "tar.gz": gzip.compress(tarred(CLEAN)),
    "nested": gzip.compress(zipped({"a.gz": gzip.compress(CLEAN)})),
}


@pytest.mark.parametrize("content", PACKED.values(), ids=PACKED)
def test_containers_are_told_by_content(load, content):
    found = load(content)
    assert (found.fields, found.codes) == (THREE, [])


def test_members_that_hold_no_records_are_skipped_with_a_notice(load):
    found = load(zipped({"README": "For example:\n\n" + line(BRONTE), "a.mrc": iso(SAND), "b.pdf": "%PDF-1.4"}))
    assert found.ids == ["1"]
    assert [(finding.code, finding.level) for finding in found.findings] == [
        ("member-ignored", "info"),
        ("member-skipped", "warning"),
    ]


def test_a_folder_is_read_in_order_and_batches_stand_alone(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "one.zip").write_bytes(zipped({"x.mrc": iso(BRONTE)}))
    (tmp_path / "a.mrc").write_bytes(iso(SAND) * (BATCH_RECORDS + 1))
    (tmp_path / ".a.mrc.swp").write_bytes(iso(SAND))
    found = [pickle.loads(pickle.dumps(batch)) for batch in batches([tmp_path])]
    assert [(batch.file.removeprefix(str(tmp_path)), batch.source, batch.first, batch.count) for batch in found] == [
        ("/a.mrc", 0, 1, BATCH_RECORDS),
        ("/a.mrc", 0, BATCH_RECORDS + 1, 1),
        ("/b/one.zip/x.mrc", 1, 1, 1),
    ]
    assert [entry.number for entry in found[1].decode()] == [BATCH_RECORDS + 1]
    assert 0 < found[0].progress <= found[-1].progress <= total_size([tmp_path])
    assert total_size(["-"]) is None


@pytest.mark.parametrize("content", [CLEAN, "\n".join(map(line, THREE)).encode()], ids=["ISO 2709", "line"])
def test_a_packed_file_that_is_cut_short_keeps_its_whole_records(load, content):
    found = load(gzip.compress(content, compresslevel=0)[:-15])
    assert (found.fields, found.codes) == (THREE[:2], ["record-unreadable"])


def test_a_cut_between_two_records_is_a_loss_too(load):
    found = load(gzip.compress(CLEAN)[:-8])
    assert (found.fields, found.codes) == (THREE, ["record-unreadable"])


@pytest.mark.parametrize("content", [CLEAN, tarred(CLEAN)], ids=["plain", "tar"])
def test_a_wrong_checksum_refuses_the_file(load, content):
    with pytest.raises(InputError, match="damaged"):
        load(gzip.compress(content, compresslevel=0).replace(b"Sand", b"Sond"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (gzip.compress(b" \n"), "empty"),
        (zipped({}), "empty"),
        (zipped({"README": "Nothing"}), "no file in it"),
        (zipped({"a.mrc": CLEAN})[:-30], "zip archive that is damaged"),
        (zipped({"[Content_Types].xml": "<Types/>"}), "spreadsheet"),
        ("id;name\n100;Sand, George\n", "CSV.*ISO 2709"),
        ("<!DOCTYPE html><html><title>502 Bad Gateway</title>", "HTML page.*502 Bad Gateway"),
        ("<OAI-PMH><error code='x'>No records match</error></OAI-PMH>", "No records match"),
        ('{"error": "no"}', "JSON"),
        ("@prefix skos: <x> .", "RDF"),
        (bytes(range(256)), "binary"),
        (f"00061{MAB}001 1\x1e800 Hesse, Hermann\x1e\x1d", "MAB"),
        ('<datei><datensatz typ="p"><feld nr="001" ind=" ">1</feld></datensatz></datei>', "MAB"),
        ('<m:datei xmlns:m="x"><m:datensatz><m:feld nr="001">1</m:feld></m:datensatz></m:datei>', "MAB"),
        (collection(THREE).replace(LEADER, f"-----{MAB}"), "MAB"),
        (f"000000001 LDR   L -----{MAB}\n000000001 800   L $$aHesse\n", "MAB"),
        (as_json(SAND).replace(LEADER, f"00000{MAB}"), "MAB"),
        ("### 00001nM2.01200024      p\n001 1\n800 Hesse\n", "MAB"),
        (iso(SAND, leader="00000nM2.01200024      p"), "MAB"),
        ("003@ $0123\n028A $dGeorge$aSand\n", "PICA"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_what_is_not_ours_is_refused_as_what_it_seems_to_be(load, content, words):
    with pytest.raises(InputError, match=words):
        load(content)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("https://library.example/a.mrc?b", "is a URL.*Download"),
        ("file:///a.mrc", "is a URL.*path"),
        ("*.mrc", "no shell has expanded"),
        ("*.xml", "no file matches"),
        ("~/a.mrc", "expanded the ~"),
    ],
)
def test_a_name_that_is_no_path_is_told_as_what_it_is(tmp_path, monkeypatch, name, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.mrc").write_bytes(CLEAN)
    with pytest.raises(InputError, match=words):
        next(batches([name]))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_what_follows_a_compressed_stream_is_read_or_rejected(load, pack):
    assert load(pack(CLEAN) + pack(CLEAN) + b"\0" * 8).fields == THREE * 2
    found = load(pack(CLEAN) + CLEAN)
    assert (found.fields, found.codes) == (THREE, ["record-unreadable"])


@pytest.mark.parametrize("archive", [tarred(CLEAN), zipped({"a.mrc": CLEAN})], ids=["tar", "zip"])
def test_an_archive_that_goes_on_after_its_end_is_refused(load, archive):
    for more in (archive, CLEAN):
        with pytest.raises(InputError, match="goes on after its end"):
            load(archive + more)


def test_a_missing_file_is_told_before_any_is_read(tmp_path):
    (tmp_path / "a.mrc").write_bytes(CLEAN)
    with pytest.raises(InputError, match=r"b\.mrc: No such file"):
        next(batches([tmp_path / "a.mrc", tmp_path / "b.mrc"]))


@pytest.mark.parametrize(
    ("start", "filler"),
    [(CLEAN, b"\0"), (collection(THREE).encode(), b" "), (line(SAND).encode(), b"x"), (as_json(SAND).encode(), b" ")],
    ids=["ISO 2709", "XML", "line", "JSON"],
)
def test_an_endless_record_is_refused(load, start, filler):
    with pytest.raises(InputError, match="limit of 16 MB"):
        load(gzip.compress(start) + gzip.compress(filler * (1 << 20)) * 2000)


@pytest.mark.parametrize("filler", [b"x\x1d", b"99999 no record\x1e\x1d"])
def test_endless_faults_are_refused(load, monkeypatch, filler):
    monkeypatch.setattr("unimarc2rdf.codec.reading.MAX_FAULTS_IN_A_ROW", 1000)
    with pytest.raises(InputError, match="in a row are no record"):
        load(CLEAN + filler * 3000)


def test_a_record_of_countless_fields_is_rejected(load):
    found = load(collection([SAND, BRONTE]).replace("Sand", "<i/>" * 600_000))
    assert found.ids == ["2"]
    assert "limit" in found.messages


def test_endless_packing_is_refused(load):
    content = CLEAN
    for _ in range(10):
        content = gzip.compress(content)
    with pytest.raises(InputError, match="layers"):
        load(content)


def test_read_warns_unless_someone_listens_and_the_rest_go_on(tmp_path):
    (path := tmp_path / "a.mrc").write_bytes(CLEAN[:-9])
    with pytest.warns(UserWarning, match="cut short"):
        assert len(list(read(path))) == 2


def test_an_empty_folder_of_updates_is_no_fault(tmp_path):
    (tmp_path / "updates").mkdir()
    (tmp_path / "a.mrc").write_bytes(CLEAN)
    batch, notice = batches([tmp_path / "a.mrc", tmp_path / "updates"])
    assert (batch.count, notice.level) == (3, "info")


@pytest.mark.parametrize(
    "content", [CLEAN, collection(THREE), "\n".join(map(line, THREE)), f"[{','.join(map(as_json, THREE))}]"]
)
def test_raw_bytes_in_a_row_are_a_file_again(load, tmp_path, content):
    (path := tmp_path / "input").write_bytes(content if isinstance(content, bytes) else content.encode())
    entries = [entry for batch in batches([path]) if isinstance(batch, Batch) for entry in batch.decode()]
    assert load(entries[2].raw + entries[0].raw).fields == [THREE[2], THREE[0]]
