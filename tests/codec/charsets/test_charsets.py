import subprocess
import unicodedata

import pytest
from support.codec_samples import SAND, collection, iso, named

from unimarc2rdf.codec import read
from unimarc2rdf.codec.charsets import legacy
from unimarc2rdf.errors import ConfigError

RUSSIAN = "Чехов, Антон Павлович, русский писатель"


def nfc(text):
    return unicodedata.normalize("NFC", text)


def headings(found):
    return [nfc(record["200"]["a"]) for record in found.records]


@pytest.fixture(scope="module")
def yaz(program):
    def yaz(name, data):
        command = [program("yaz-iconv"), "-f", name, "-t", "utf-8"]
        return nfc(subprocess.run(command, input=data, capture_output=True).stdout.decode())

    return yaz


@pytest.mark.parametrize(
    ("ours", "theirs", "shift", "codes", "differences"),
    [
        ("iso5426", "iso5426", b"", range(0x80, 0x100), {0xDE, 0xDF}),
        ("marc8", "marc8", b"", range(0x80, 0x100), {0xEC, 0xFB}),
        ("iso6937", "iso6937", b"", range(0xA0, 0x100), {0xE2}),
        ("iso5428", "iso5428:1984", b"", range(0xC1, 0xFF), set()),
        ("iso5426", "iso_5427", b"\x1b(N", range(0x21, 0x7F), {0x24}),
        ("iso5426", "iso_5427-ext", b"\x1b(Q", range(0x21, 0x7F), set()),
        ("iso5426", "iso_5428", b"\x1b(S", range(0x30, 0x7F), {0x32, 0x33}),
    ],
)
def test_every_code_point_agrees_with_yaz(yaz, ours, theirs, shift, codes, differences):
    """docs/input.md gives the reason for each difference."""
    mapped, differing = 0, set()
    for code in codes:
        for data in [bytes([code])] if shift or ours == "iso5428" else [b"x%co" % code, b"x%cz" % code]:
            expected = yaz(theirs, data)
            if expected not in ("", "x", "xo", "xz") and (ours != "iso5428" or expected != chr(code)):
                mapped += 1
                if nfc(legacy.decode(shift + data, ours)) != expected:
                    differing.add(code)
                break
    assert mapped > 30
    assert differing <= differences


@pytest.mark.parametrize(
    "text",
    ["Чехов, Ђорђе", "Αθηνα", "שלום", "القاهرة", "محمّد", "שָלום", "毛澤東 著", "H₂O x²", "Việt Nam", "T\u0361svetaeva"],
)
def test_marc_8_as_yaz_writes_it(program, text):
    command = [program("yaz-iconv"), "-f", "utf-8", "-t", "marc8"]
    data = subprocess.run(command, input=unicodedata.normalize("NFD", text).encode(), capture_output=True).stdout
    assert nfc(legacy.decode(data, "marc8")) == text


def test_a_real_file_in_iso_5426_agrees_with_yaz(corpus, program, tmp_path):
    path = corpus / "charsets" / "bnf-bibliographic-iso5426.mrc"
    command = [program("yaz-marcdump"), "-f", "iso5426", "-t", "utf-8", "-o", "marc", path]
    (judged := tmp_path / "yaz.mrc").write_bytes(subprocess.run(command, capture_output=True).stdout)
    ours, theirs = ([nfc(content) for record in read(file) for content in record.contents] for file in (path, judged))
    assert [content.replace("°", "ʻ") for content in ours] == theirs
    assert any("n° " in content for content in ours)


@pytest.mark.parametrize(
    ("data", "sets", "text"),
    [
        (b"\x88L'\x89\xc2Ecole", "0103    ", "\x98L'\x9cÉcole"),
        (b"\x1bHL'\x1bI\x0eB\x0fEcole", "0103    ", "\x98L'\x9cÉcole"),
        (b"\x1b(N~EHOW\x1b(B, A.", "0103    ", "Чехов, A."),
        (b"\x1bn~EHOW\x0f, Andr\xc2e", "010302  ", "Чехов, André"),
        (b"\x1b}\xf0\x1b|\xc4\x1b}\xd4\xd2\x1b~ \xe8ukasz", "01030204", "Пётр Łukasz"),
        (b"\xf0\x1bND\xd4\xd2 \xfe\xc5\xc8\xcf\xd7", "010204  ", "Пётр Чехов"),
        (b"p\xc4TR ~EHOW", "0204    ", "Пётр Чехов"),
        (b"aNTON ~EHOW", "0204    ", "Антон Чехов"),
        (b"\xc1\xeb\xa2\xea\xf0\xe1", "0105    ", "Αθήνα"),
        (b"\xddT\xdesvetaeva, L\xc2eon", "0103    ", "T\u0361svetaeva, Léon"),
        (b"\xb0Al\xc5i, n\xb0 5, L\xc2eon", "0103    ", "ʻAlī, n° 5, Léon"),
    ],
)
def test_escape_sequences_and_shifts(load, data, sets, text):
    found = load(named(data, sets))
    assert headings(found) == [text]
    assert found.records[0]["100"]["a"].endswith("ba0")


def test_each_record_may_declare_its_own_sets(load):
    content = named(b"Andr\xc2e L\xc2eon", "0103    ") + named(b"\xfe\xc5\xc8\xcf\xd7", "0102    ")
    assert headings(load(content)) == ["André Léon", "Чехов"]


@pytest.mark.parametrize("sets", ["50      ", "0103    "])
@pytest.mark.parametrize(
    ("text", "encoding", "title"),
    [
        ("Sœur aînée, élevée à Besançon près du château", "cp1252", "Windows-1252"),
        ("Čapek, Karel, český spisovatel, překladatel a novinář", "cp1250", "Windows-1250"),
        ("Wałęsa, Lech, działacz związkowy z Gdańska", "cp1250", "Windows-1250"),
        (RUSSIAN, "cp1251", "Windows-1251"),
        (RUSSIAN, "koi8-r", "KOI8-R"),
        (RUSSIAN, "cp866", "code page 866"),
        ("Καζαντζάκης, Νίκος, έλληνας συγγραφέας και ποιητής", "cp1253", "Windows-1253"),
    ],
)
def test_the_bytes_and_not_the_declaration_choose_the_set(load, text, encoding, title, sets):
    found = load(named(text.encode(encoding), sets, language="und"))
    assert (headings(found), found.codes) == ([text], ["encoding-chosen"])
    assert title in found.messages


@pytest.mark.parametrize(
    ("text", "encoding", "language", "sets"),
    [
        ("陳文華，臺灣作家，著有小說多種。", "big5", "chi", "01      "),
        ("陈文华，中国作家，著有小说多种。", "gb2312", "chi", "0110    "),
        ("陈文华，中国作家，著有小说多种。", "gb2312", "chi", "01      "),
        ("김소월, 한국의 시인이며 작가", "cp949", "kor", "01      "),
        ("夏目漱石、日本の小説家である。", "cp932", "jpn", "01      "),
        ("Әлімқұлов Ғани, қазақ жазушысы", "kz1048", "kaz", "0189    "),
        ("Әлімқұлов Ғани, қазақ жазушысы", "ptcp154", "kaz", "0189    "),
        ("Әлімқұлов Ғани, қазақ жазушысы", "kz1048", "rus", "0189    "),
        (RUSSIAN, "cp1251", "kaz", "0189    "),
        ("Быкаў, Васіль Уладзіміравіч", "cp1251", "bel", "0189    "),
        ("Ќосев, Ѓорѓи, македонски писател, ноќ", "cp1251", "mac", "0189    "),
    ],
)
def test_national_sets(load, text, encoding, language, sets):
    found = load(named(text.encode(encoding), sets, language))
    assert (headings(found), found.codes) == ([text], ["encoding-chosen"])


FRENCH = ["Vaudrémont, Hélène", "Lefèbvrier, Gérard", "Châtelnoy, Noël", "Bérardot, Cécile"]


@pytest.mark.parametrize("sets", ["01      ", "0103    "])
@pytest.mark.parametrize("between", [0, 600])
def test_a_record_is_read_in_the_set_that_it_declares_where_that_reads_better(load, sets, between):
    content = b"".join(named(name.encode("cp1252"), sets) for name in FRENCH * 3) + iso(SAND) * between
    content += named(b"Durr\xc1es, Ad\xc1ele", "0103    ") + named(RUSSIAN.encode("koi8-r"), "0199    ", "rus")
    content += named("Thérèse".encode("cp1252"), "0189    ")
    found = headings(load(content))
    assert found[:4] + found[-3:] == [*FRENCH, "Durrès, Adèle", RUSSIAN, "Thérèse"]


def test_a_set_that_is_given_goes_before_any_declaration(load):
    assert headings(load(named(b"Ad\xc1ele", "0103    "), encoding="cp1252")) == ["AdÁele"]


@pytest.mark.parametrize(("coding", "text"), [(" ", "Ștefan"), ("a", "&#x0218;tefan")])
def test_the_leader_tells_whether_a_reference_is_marc_8(load, coding, text):
    data = iso([("001", "1"), ("100", "1 \x1fa&#x0218;tefan")], leader=f"00000nz  {coding}2200000n  4500")
    assert load(data).records[0]["100"]["a"] == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, name) for text in ("Hélène", "Чехов") for name in ("cp437", "cp850", "cp866")),
        ("Wałęsa", "cp852"),
        ("Hélène", "mac-roman"),
        ("Чехов", "cp1251"),
    ],
)
def test_utf_8_that_was_read_as_another_set_gets_a_warning(load, text, encoding):
    assert load(named(text.encode().decode(encoding).encode())).codes == ["encoded-twice"]


def test_marc_8_is_found(load):
    data = iso([("001", "1"), ("100", b"1 \x1faDvo\xe9r\xe2ak, Anton\xe2in")], leader="00000nz   2200000n  4500")
    assert nfc(load(data).records[0]["100"]["a"]) == "Dvořák, Antonín"


def test_utf_8_is_tested_record_by_record(load):
    found = load(named("Léon".encode(), "0103    ") + named(b"Andr\xc2e Lef\xc1evre", number="2"))
    assert headings(found) == ["Léon", "André Lefèvre"]
    assert [(finding.code, finding.id) for finding in found.findings if finding.record] == [("encoding-mixed", "2")]


def test_a_field_in_utf_8_inside_a_legacy_record_is_not_garbled(load):
    found = load(iso([("001", "1"), ("200", b" 1\x1faAndr\xc2e Lef\xc1evre"), ("400", " 1\x1faLéon")]))
    assert (headings(found), found.records[0]["400"]["a"]) == (["André Lefèvre"], "Léon")
    assert "encoding-mixed" in found.codes


def test_evidence_far_into_a_file_is_used(load):
    found = load(iso(SAND) * 1200 + named(RUSSIAN.encode("cp1251")) + iso(SAND) * 1200)
    assert headings(found)[1200] == RUSSIAN


def test_an_ambiguous_file_names_the_option_that_settles_it(load):
    content = named(b"Pe\xf1a", language="und")
    assert "Settle it with --encoding" in load(content).messages
    found = load(content, encoding="Windows-1250")
    assert (headings(found), found.codes) == (["Peńa"], ["encoding-chosen"])


@pytest.mark.parametrize(
    ("data", "encoding", "text"),
    [
        ("Sœur".encode() + b"\xff" + "aînée".encode(), None, "Sœur\ufffdaînée"),
        (b"Andr\xc2e\xff L\xc2eon", "iso5426", "André\ufffd Léon"),
        (b"Andr\xc2", "iso5426", "Andr\ufffd"),
        (b"\x1b(Zab\x1b(B c", "iso5426", "\ufffd\ufffd c"),
        (b"Andr\xe9", "utf-8", "Andr\ufffd"),
    ],
)
def test_an_undecodable_byte_stays_in_sight_and_spares_its_neighbours(load, data, encoding, text):
    found = load(named(data), encoding=encoding)
    assert headings(found) == [text]
    assert (found.findings[-1].code, found.findings[-1].tag) == ("undecodable-byte", "200")


def test_a_character_cut_in_half_is_not_taken_for_a_legacy_set(load):
    found = load(named("Léon".encode()) + named("Brontë".encode()[:-1]))
    assert (headings(found), found.codes) == (["Léon", "Bront\ufffd"], ["undecodable-byte"])


@pytest.mark.parametrize("data", ["Émile Léon".encode(), "Чехов".encode(), b"Andr\xc2e", "Чехонте".encode("cp1251")])
def test_text_that_was_encoded_twice_gets_a_warning(load, data):
    assert load(named(data.decode("latin-1").encode())).codes == ["encoded-twice"]


@pytest.mark.parametrize("text", ["SÃO PAULO «IRMÃ»", "Âge, Ångström, Îles, Þórðarson", "Ðakovo 5 €"])
def test_sound_text_is_not_taken_to_be_encoded_twice(load, text):
    assert load(named(text.encode())).codes == []


def test_escape_sequences_in_utf_8(load):
    found = load(named("\x1bHL'\x1bIété".encode()) + named("Léon \x1b(NLEW\x1b(B".encode(), number="2"))
    assert headings(found)[0] == "\x98L'\x9cété"
    assert [(finding.code, finding.id) for finding in found.findings] == [("encoding-mixed", "2")]


def test_non_sorting_marks_survive_in_a_windows_set(load):
    assert headings(load(named(b"\x88Le \x89p\xe8re \xe9lev\xe9", "0103    "))) == ["\x98Le \x9cpère élevé"]


def test_a_declared_set_that_cannot_be_read_is_named(load):
    found = load(named(b"\xd2\xd5\xd3\xc8\xc1\xc6\xc5\xcb\xc9\xe7\xa3", "0107    ", language="geo"))
    assert "ISO 10586" in found.messages
    assert set(headings(found)[0]) == {"\ufffd"}


def test_the_declaration_of_xml_is_a_hint(load):
    records = collection([[("001", "1"), ("200", f" 1\x1fa{RUSSIAN}")]])
    for stated in ("windows-1251", "ISO-8859-1", "UTF-8", "nonsense"):
        assert headings(load(f'<?xml version="1.0" encoding="{stated}"?>{records}'.encode("cp1251"))) == [RUSSIAN]


@pytest.mark.parametrize("name", ["klingon", "cp500", "hex", "utf-7", "unicode_escape", "idna"])
def test_an_unknown_encoding_is_an_error_that_lists_known_ones(load, name):
    with pytest.raises(ConfigError, match="iso5426"):
        load(iso(SAND), encoding=name)
