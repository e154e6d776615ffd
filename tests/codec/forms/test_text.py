import json
import re
import textwrap

import pytest
from support.codec_samples import BRONTE, CASTLES, LEADER, SAND, THREE, as_json, line

from unimarc2rdf.codec import read


def rows(fields):
    def row(tag, content):
        marks, *parts = content.split("\x1f")
        return [tag, *marks, *(item for part in parts for item in (part[0], part[1:]))]

    controls = [[tag, None, None, "_", content] for tag, content in [("LDR", LEADER), fields[0]]]
    return controls + [row(*field) for field in fields[1:]]


CLEAN = "\n".join(map(line, THREE))
SPACED = re.sub(r"\$(.)", r" $\1 ", CLEAN)
TYPED = {
    "tidy": CLEAN,
    "CRLF": CLEAN.replace("\n", "\r\n") + "\x1a",
    "CR": CLEAN.replace("\n", "\r"),
    "double-spaced": CLEAN.replace("\n", "\n\n"),
    "byte-order mark": "\ufeff" + CLEAN,
    "UTF-16": CLEAN.encode("utf-16"),
    "no blank lines": CLEAN.replace("\n\n", "\n"),
    "rules between": CLEAN.replace("\n\n", "\n-----\n"),
    "indented": textwrap.indent(CLEAN, "    "),
    "trailing blanks": CLEAN.replace("\n", " \n"),
    "tabs": re.sub(r"(?m)^(\w{3}) ", "\\1\t", CLEAN).replace("#", "_"),
    "no-break spaces": re.sub(r"(?m)^(\w{3}) ", "\\1\xa0", CLEAN),
    "no blank after the tag": re.sub(r"(?m)^([1-9]\d\d) ", r"\1", CLEAN),
    "colours of a terminal": re.sub(r"(?m)^(\d{3})(.*)", "\x1b[32m\\1\x1b[0m\\2\x1b[K", CLEAN),
    "other leader": CLEAN.replace("LDR", "Label"),
    "spaced": SPACED,
    "dagger": SPACED.replace("$", "‡").replace("LDR", "000"),
    "bar": SPACED.replace("$", "|"),
    "two dollars": CLEAN.replace("$", "$$"),
    "yaz": SPACED.replace("#", " ").replace("LDR ", ""),
    "Perl": re.sub(r"(?<=\w)\$", "\n       _", CLEAN.replace("#1$", "#1 $").replace("##$", "## $")).replace("$", "_"),
    "folded": CLEAN.replace("Châteaux & ", "Châteaux\n    & ").replace("1804-", "1804-\n    ").replace("$bE", "\n$bE"),
    "MarcEdit": re.sub(r"(?m)^(\w{3}) ", r"=\1  ", CLEAN).replace("#", "\\").replace("\n", "\r\n"),
    "MarcEdit from a web page": re.sub(r"(?m)^(\w{3}) ", "=\\1\xa0\xa0", CLEAN).replace("#", "\\"),
    "a word processor's line breaks": CLEAN.replace("\n", "\v"),
    "line separators": CLEAN.replace("\n", "\u2028"),
    "quoted by a spreadsheet": re.sub(r"(?m)^(.+)$", r'"\1"', CLEAN).replace("\n\n", '\n""\n'),
    "Catmandu": "\n".join(json.dumps({"_id": fields[0][1], "record": rows(fields)}) for fields in THREE),
    "Catmandu with its keys in turn": json.dumps(
        [{"record": rows(SAND), "_id": "1"}, {"_id": "2", "record": rows(BRONTE)}, {"record": rows(CASTLES)}]
    ),
    "JSON array": json.dumps([json.loads(as_json(fields)) for fields in THREE], indent=2),
    "JSON with colours": "\n".join(map(as_json, THREE)).replace("Sand", "\\u001b[32mSand\\u001b[0m"),
    "JSON Lines": "\n".join(map(as_json, THREE)),
    "JSON with sorted keys": "".join(json.dumps(json.loads(as_json(fields)), sort_keys=True) for fields in THREE),
    "JSON of a service": f'{{"total": 3, "records": [{", ".join(as_json(fields, id=7) for fields in THREE)}]}}',
}


@pytest.mark.parametrize("content", TYPED.values(), ids=TYPED)
def test_every_notation_gives_the_same_records(load, content):
    found = load(content)
    assert (found.fields, found.codes) == (THREE, [])
    assert {record.leader for record in found.records} == {LEADER}


@pytest.mark.parametrize(
    ("typed", "content"),
    [
        ("250 ##$aC# (langage)", "  \x1faC# (langage)"),
        ("250 ##$8fre###$aUS{dollar}, 5 $ {sic}", "  \x1f8fre   \x1faUS$, 5 $ {sic}"),
        ("240 ##$1200#1$aWilde$1001A#1", "  \x1f1200 1\x1faWilde\x1f1001A#1"),
        ("640 1#$aRue #1$f#1564####?", "1 \x1faRue #1\x1ff 1564    ?"),
        ("152 ##$bPERSO_NAME", "  \x1fbPERSO_NAME"),
        ("200  1 $aSand", " 1\x1faSand"),
        ("200 1  $aSand", "1 \x1faSand"),
        ("200 $aSand", "  \x1faSand"),
        ("200 #1 Sand$bGeorge", " 1\x1faSand\x1fbGeorge"),
        ("230 ##$a≠NSB≠Le ≠NSE≠Cid", "  \x1fa\x98Le \x9cCid"),
        ("003 http://a.example/#$b", "http://a.example/#$b"),
        ('"200 #1$aSand, ""G."""', ' 1\x1faSand, "G."'),
        ("400 #1$$5f$aRenn$$bIla", " 1\x1f5f\x1faRenn\x1fbIla"),
        ("300 0#$aIn US$$bx", "0 \x1faIn US$\x1fbx"),
        ("300 0#$aone\vtwo", "0 \x1faone\vtwo"),
        ("001 ##$an$bx", "  \x1fan\x1fbx"),
    ],
)
def test_one_line(load, typed, content):
    (record,) = load(f"{typed}\n215 ##$aLyon").records
    assert (record.leader, record.contents[0]) == ("", content)


def test_in_marc_21_the_heading_is_not_coded_data(load):
    (record,) = load(
        "001 n##81123456\n008 810101n|#acannaabn##########|a#aaa######\n150 ##$aC#\n550 ##$wg###$aF#"
    ).records
    assert record.contents == [
        "n  81123456",
        "810101n| acannaabn          |a aaa      ",
        "  \x1faC#",
        "  \x1fwg   \x1faF#",
    ]


def test_marcedit_keeps_the_backslashes_of_an_identifier_and_spells_out_accents(load):
    (record,) = load("=001  IT\\ICCU\\1\n=200  \\1$a{acute}Emile {lstrok}{eacute}").records
    assert record.contents == ["IT\\ICCU\\1", " 1\x1faE\u0301mile łé"]


def test_marcedit_keeps_the_escapes_and_references_of_marc_8(load):
    leader = "=LDR  00000nz   2200000n  4500"
    (record,) = load(f"{leader}\n=100  1\\$a&#x0218;t\n=400  1\\$a{{esc}}(N~EHOW{{esc}}(B, {{acute}}E.").records
    assert record.contents == ["1 \x1faȘt", "1 \x1faЧехов, E\u0301."]


def test_the_display_of_a_cataloguing_client_has_no_sign_for_the_first_subfield(load):
    found = load("001 1\n040  XX ǂb eng\n1001 Quill, Ada, ǂd 1900\n430 0Moss\n5001 ǂw r ǂa Renn\n670  1950 list\n")
    assert found.records[0].contents[1:] == [
        "  \x1faXX\x1fbeng",
        "1 \x1faQuill, Ada,\x1fd1900",
        " 0\x1faMoss",
        "1 \x1fwr\x1faRenn",
        "  \x1fa1950 list",
    ]


def test_yaz_does_not_escape_a_dollar_sign(load):
    assert load(f"{LEADER}\n001 1\n300 0  $a Cost US$a $10 $b x").records[0]["300"]["a"] == "Cost US$a $10"


def test_titles_and_captions_are_skipped_with_a_notice(load):
    found = load("Export, 2001\n\n100 records\n" + CLEAN)
    assert (found.fields, found.codes) == (THREE, ["text-skipped"] * 2)


def test_a_caption_is_not_joined_to_the_heading_above_it(load):
    found = load(CLEAN.replace("\n\n", "\nNext record\n"))
    assert (found.fields, found.codes) == (THREE, ["line-skipped"] * 2)


def test_a_long_line_that_was_folded_without_indentation_is_joined_with_a_warning(load):
    found = load("001 1\n340 ##$aRomancière connue pour un seul roman, écrit en\n100 jours")
    assert found.records[0]["340"]["a"].endswith("écrit en 100 jours")
    assert found.codes == ["line-joined"]


@pytest.mark.parametrize("typed", ["20 #1$aBrontë", "200 Brontë, Émilie", "2OO #1$aBrontë", "> 200 #1$aBrontë"])
def test_a_mistyped_field_rejects_its_record_with_the_line(load, typed):
    found = load(f"{line(SAND)}\n001 2\n{typed}\n\n{line(CASTLES)}")
    assert (found.ids, found.codes, found.findings[0].id) == (["1", "3"], ["record-unreadable"], "2")
    assert "line 6" in found.messages


def test_aleph_sequential(load):
    found = load(
        "000000011 FMT   L AU\n000000011 LDR   L ^^^^^nx^^a22^^^^^^^^45^^\n000000011 103   L $$a^1820\n"
        "000000011 200 1 L $$aA^B$$bUS$\n000000011 3000  L $$aOne\n000000011 3000  L $$9^^$$atwo\n"
        "000000012 001   L 2\n000000012 DEL   L $$aY\n"
    )
    assert found.fields[0] == [
        ("001", "000000011"),
        ("103", "  \x1fa 1820"),
        ("200", " 1\x1faA^B\x1fbUS$"),
        ("300", "0 \x1faOne two"),
    ]
    assert [record.leader[5:7] for record in found.records] == ["nx", "dx"]


@pytest.mark.parametrize(
    "second",
    [
        as_json(BRONTE).replace("Bell", '"'),
        as_json(BRONTE)[:90],
        as_json(BRONTE)[50:],
        as_json(BRONTE).replace('"Bell"', "[" * 5000 + "]" * 5000),
        as_json(BRONTE).replace('"Bell"', "true"),
    ],
)
def test_one_broken_json_record_does_not_end_the_array(load, second):
    found = load(f"[{as_json(SAND)},{second},{as_json(CASTLES)}]")
    assert (found.fields, found.codes) == ([SAND, CASTLES], ["record-unreadable"])


def test_an_array_that_is_not_closed_is_not_taken_for_whole(load):
    found = load(f"[{as_json(SAND)},")
    assert (found.ids, found.codes) == (["1"], ["record-unreadable"])


def test_half_a_surrogate_pair_is_undecodable(load):
    found = load(as_json(SAND).replace("Sand", "S\\ud800nd"))
    assert (found.records[0]["200"]["a"], found.codes) == ("S\ufffdnd", ["undecodable-byte"])


def test_a_field_000_is_kept_when_there_is_a_leader(load):
    fields = [("000", "local"), *SAND]
    assert load(as_json(fields)).fields == [fields]


def test_a_local_field_may_have_the_tag_tag(load):
    fields = [*SAND, ("tag", "  \x1falocal")]
    assert load(as_json(fields)).fields == [fields]


def test_json_with_named_tags_and_codes(load):
    field = {"tag": "200", "ind1": " ", "ind2": "1", "subfields": [{"code": "a", "value": "Sand"}]}
    content = json.dumps({"fields": [{"tag": "001", "value": 1}, field]})
    assert load(content).fields == [[("001", "1"), ("200", " 1\x1faSand")]]


@pytest.mark.parametrize(("binary", "text"), [("sbn.mrc", "sbn.mrk"), ("koha-roubaix.mrc", "koha-roubaix.txt")])
def test_real_text_files_agree_with_their_iso_2709(corpus, binary, text):
    def trimmed(name):
        records = read(corpus / "unimarc" / name)
        return [(record.leader, [(tag, content.rstrip()) for tag, content in record]) for record in records]

    assert trimmed(text) == trimmed(binary)
