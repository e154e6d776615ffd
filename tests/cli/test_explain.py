import pytest
from support.graphs import BASE, command, convert_files

import unimarc2rdf

RECORDS = """\
001 1
100 ##$a20010701afrey50######ba0
106 ##$a0
152 ##$bNP
200 #1$aRoux$bAnne$kpeintre
301 ##$aLille
399 ##$aInconnu
400 #1$aLeroux$Rbizarre
400 #1$aRousse
500 #1$92$aLeblond
950 ##$aFonds local

001 2
100 ##$a20010701aengy50######ba0
200 #1$aLeblond

001 3
399 ##$aSans vedette
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "records.txt").write_text(RECORDS, encoding="utf-8")
    return tmp_path / "records.txt"


def test_each_field_has_its_triples_or_a_reason_and_its_key(path):
    [record] = unimarc2rdf.explain(path, "1", base_uri=BASE)
    assert record.conventions == {"france": ["the language of cataloguing is fr"], "koha": ["152$b is NP"]}
    assert all(field.triples or field.reasons for field in record.fields)
    said = {field.text: field for field in record.fields}
    assert (said["##$aLille"].key, said["##$aLille"].origin) == ("unimarc.fields.301", "france")
    assert said["##$aLille"].triples == [(f"{BASE}1#entity", "rdaa:P50119", ("Lille", "fr"))]
    assert {value for _, _, value in said["#1$aRousse"].triples} == {("Rousse", "fr")}
    assert (f"{BASE}1", "skos:related", f"{BASE}2") in said["#1$92$aLeblond"].triples
    assert said["#1$aLeroux$Rbizarre"].reasons == ["400$R is uncovered: no rule names it."]
    assert (said["##$aInconnu"].key, said["##$aFonds local"].key) == ("unimarc.fields.399", "unimarc.fields.9--")
    assert "--include-private" in said["##$aFonds local"].reasons[0]


def test_the_command_shows_a_mapping_at_work_and_links_from_other_records(path, tmp_path):
    (tmp_path / "local.toml").write_text('unimarc.fields.950 = { use = "note", property = "skos:scopeNote" }')
    done = command("explain", path, "--id", "1", "--id", "2", "--mapping", tmp_path / "local.toml")
    text = done.stdout.decode()
    assert done.returncode == 0 and "Convention koha: 152$b is NP\n" in text
    assert f'key: unimarc.fields.950 (from {tmp_path / "local.toml"})\n    <> skos:scopeNote "Fonds local"@fr\n' in text
    assert "from other records\n    <> skos:related <https://example.org/authority/1>\n" in text


def test_a_rejected_record_is_explained_by_its_findings(path):
    text = command("explain", path, "--id", "3").stdout.decode()
    assert "rejected" in text and "There is text in 399" in text


@pytest.mark.parametrize(("arguments", "words"), [(["--id", "9"], "has the 001 '9'"), ([], "--id")])
def test_without_a_record_it_is_not_done(path, arguments, words):
    done = command("explain", path, *arguments)
    assert done.returncode == 2 and words in done.stderr


@pytest.mark.parametrize("name", ["unimarc/bnf-Conan_Doyle.UTF8", "marc21/gnd-ada.mrc", "marc21/lc-twain.xml"])
def test_the_triples_are_those_of_the_dump(corpus, name):
    id = next(iter(unimarc2rdf.read(corpus / name)))["001"].content
    [record] = unimarc2rdf.explain(corpus / name, id, base_uri=BASE, profile="full")
    triples = {*record.triples, *(triple for field in record.fields for triple in field.triples)}
    dump = convert_files(corpus / name, profile="full").ntriples.splitlines()
    assert len(triples) == sum(not line.startswith(f"<{BASE}> ".encode()) for line in dump)
