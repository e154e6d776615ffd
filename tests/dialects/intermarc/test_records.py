import pytest
from support.graphs import command, convert, convert_files

import unimarc2rdf

W = "$w....b....."
ROUX = f"100 ##{W}$aRoux$mAnne"
ONE = ":FRBNF10000001X"


@pytest.mark.parametrize(
    ("positions", "said"),
    [
        (
            {"at28": "19010203", "at38": "198007"},
            "rdaa:P50121 '1901-02-03'^^xsd:date ; rdaa:P50120 '1980-07'^^xsd:gYearMonth",
        ),
        ({"at27": "-0106"}, "rdaa:P50121 '-0105'^^xsd:gYear"),
        ({"at28": "15..", "at38": "1667####?"}, "rdaa:P50121 '15XX'^^lcdt:edtf ; rdaa:P50120 '1667?'^^lcdt:edtf"),
        ({"at47": "1628?1667"}, "rdaa:P50098 '1628?/1667'^^lcdt:edtf"),
        ({"at28": "19800203"}, "rdaa:P50121 '1980'^^xsd:gYear"),
        ({"at12": "bedut"}, "rdaa:P50097 'BE' ; rdaa:P50102 <http://id.loc.gov/vocabulary/iso639-2/dut>"),
    ],
)
def test_the_entity_in_008(intermarc, positions, said):
    graph = intermarc("p", ROUX, **positions)
    assert graph.has(f"?e {said}") and graph.codes == []


@pytest.mark.parametrize("code", ["xd", "xx", "yy", "aa", "oo", "ii"])
def test_a_code_of_the_bnf_is_no_country(intermarc, code):
    graph = intermarc("p", ROUX, at12=code)
    assert not graph.has("?e rdaa:P50097 ?country") and graph.codes == []


def test_the_dates_of_the_record_and_its_isni(intermarc):
    graph = intermarc("p", f"031 ##$a0000000121032683$2VIAF\n{ROUX}", at0="751231")
    assert graph.has(f"{ONE} dct:created '1975-12-31'^^xsd:date ; dct:modified '2002-03-04'^^xsd:date")
    assert graph.values("?e owl:sameAs ?x") == {"https://isni.org/isni/0000000121032683"}


def test_what_stays_private(intermarc):
    fields = "\n".join([ROUX, "202 #1$aSecret", *(f"{tag} ##$aSecret" for tag in (203, 601, 604, 605, 611, 612, 909))])
    public, whole = (intermarc("p", fields, at17="f", profile="full", include_private=all) for all in (False, True))
    assert b"Secret" not in public.ntriples and b"female" not in public.ntriples
    assert whole.has("?c skos:editorialNote 'Secret'@fr ; foaf:focus/rdaa:P50116 'female'@en")
    assert not whole.has("?c skos:scopeNote ?note")


@pytest.mark.parametrize(("code", "kind"), [("1", "u2r:ExplanatoryEntry"), ("2", "u2r:ReferenceEntry")])
def test_references_are_no_concepts(intermarc, code, kind):
    graph = intermarc("t", f"141 ##{W}$aCycles\n200 ##$rVoir au titre", leader=f"c0{code}a")
    assert graph.has(f"{ONE} a {kind} ; skos:note 'Voir au titre'@fr") and not graph.has("?c a skos:Concept")


@pytest.mark.parametrize(
    ("leader", "fields", "words"),
    [
        ("c1#m", f"100 ##$310000002$40070{W}$aRoux\n245 1#$aPoèmes", "bibliographic"),
        ("c1#m", "245 1#$aPoèmes", "bibliographic"),
        ("n0#s", "222 ##$aGazette", "bibliographic"),
        ("t0#a", ROUX, "test record"),
    ],
)
def test_what_is_rejected(written, leader, fields, words):
    graph = convert(written("#", fields, leader=leader) + written("p", ROUX, 2))
    assert graph.codes == ["record-not-authority"] and words in graph.findings[0]["message"]
    assert graph.values("?c dct:identifier ?x") == {"FRBNF10000002X"}


def test_the_option_for_records_that_do_not_show_their_format():
    done = command("convert", "-", "--marc", "intermarc", input=f"001 1\n166 ##{W}$aChats$yLille\n".encode())
    assert done.returncode == 0 and b'"Chats -- Lille"@fr' in done.stdout


def test_a_key_that_the_format_does_not_obey_is_refused(written, tmp_path):
    (tmp_path / "local.toml").write_text('intermarc.record-subfield = "9"')
    with pytest.raises(unimarc2rdf.ConfigError, match="means nothing in this format"):
        convert(written("p", ROUX), mapping=tmp_path / "local.toml")


def test_check_counts_mlar_and_looks_across_the_file(written, tmp_path):
    sourced = written("c", f"110 ##{W}$aAtelier\n301 2#$310000002{W}$aStudio\n610 ##$aStatuts", at12="fr")
    (tmp_path / "a.txt").write_text(sourced + written("c", f"110 ##{W}$aStudio", 2, at6="######"), encoding="utf-8")
    summary = unimarc2rdf.check(tmp_path / "a.txt")
    counts = {one.element: (one.present, one.applies) for one in summary.mlar.elements}
    assert (summary.formats, summary.mlar.complete) == ({"intermarc": 2}, 1)
    assert {key for key, count in counts.items() if count == (1, 2)} == {
        "version",
        "citation",
        "nationality",
        "related",
    }
    assert {key for key, count in counts.items() if not count[1]} == {"language", "rules", "differentiated"}
    said = command("check", tmp_path / "a.txt").stdout.decode()
    assert "link-unanswered" in said and "301: " in said and "none in INTERMARC" in said


def test_a_mirror_keeps_the_latest_version_and_the_deletions(written, tmp_path):
    nights = [
        written("m", f"166 ##{W}$aChats", at6="050101") + written("m", f"166 ##{W}$aChiens", 2),
        written("m", f"166 ##{W}$aMatous", at6="991231") + written("m", "", 2, leader="d0#a", at6="060101"),
        written("#", "245 1#$aPoèmes", 3, leader="c1#m") + written("m", f"166 ##{W}$aRats", 4),
    ]
    for night, text in enumerate(nights):
        (tmp_path / f"{night}.txt").write_text(text, encoding="utf-8")
        command("harvest", tmp_path / f"{night}.txt", "--mirror", tmp_path / "mirror")
    graph = convert_files(tmp_path / "mirror")
    assert graph.values("?c dct:identifier ?id ; skos:prefLabel ?x") == {"Chats", "Chiens", "Rats"}
    assert graph.values("?c owl:deprecated true ; skos:prefLabel ?x") == {"Chiens"}
    assert graph.codes == []
