import json

import pytest
from support.site import BASE

PERSON, PLACE = "http://www.loc.gov/mads/rdf/v1#PersonalName", "http://www.loc.gov/mads/rdf/v1#Geographic"


def candidates(site, query, **more):
    return site.post("/reconcile", {"queries": json.dumps({"q0": {"query": query, **more}})}).json["q0"]["result"]


def test_the_manifest_leads_to_pages_previews_and_suggestions(site):
    reply = site.get("/reconcile")
    manifest = reply.json
    assert reply.headers["access-control-allow-origin"] == "*"
    assert (manifest["versions"], manifest["identifierSpace"]) == (["0.2"], BASE)
    assert manifest["schemaSpace"] == "http://www.w3.org/2004/02/skos/core#Concept"
    assert {"id": PERSON, "name": "Personal name"} in manifest["defaultTypes"]
    for service in ("view", "preview"):
        address = manifest[service]["url"].replace("{{id}}", "IT%5CICCU%5CCFIV%5C000001")
        assert site.get(address.removeprefix(site.url)).texts("//h1") == ["Manzoni, Alessandro"]
    suggest = manifest["suggest"]["entity"]
    path = (suggest["service_url"] + suggest["service_path"]).removeprefix(site.url)
    assert [one["id"] for one in site.get(path, {"prefix": "mart", "cursor": 1}).json["result"]] == [
        "martin-2",
        "martin-3",
    ]


def test_behind_a_proxy_the_manifest_has_the_public_address(site):
    manifest = site.get("/authority/reconcile", host="library.example", x_forwarded_proto="https").json
    assert manifest["view"]["url"] == BASE + "entry?id={{id}}"


def test_a_candidate(site):
    assert candidates(site, "Sand, George, 1804-1876", limit=1) == [
        {
            "id": "sand",
            "name": "Sand, George (1804-1876)",
            "description": "Romancière",
            "type": [{"id": PERSON, "name": "Personal name"}],
            "score": 100,
            "match": True,
        }
    ]


@pytest.mark.parametrize(
    ("query", "first", "match"),
    [
        ("Dupin, Aurore", "sand", True),
        ("AJAR, EMILE", "ajar", True),
        ("夏目漱石", "soseki", True),
        ("Martin, Jean (1900-1950)", "martin-1", True),
        (BASE + "cats", "cats", True),
        ("tolstoi", "tolstoi", True),
        ("George Sand", "sand", False),
        ("Georges Sande", "sand", False),
        ("Sand, George (1904-1976)", "sand", False),
        ("Martin, Jean", "martin-1", False),
        ("Péché", "fishing", False),
        ("Chats domestiques", "cats", False),
    ],
)
def test_only_a_sure_candidate_is_a_match(site, query, first, match):
    found = candidates(site, query)
    assert (found[0]["id"], found[0]["match"]) == (first, match)
    assert not any(one["match"] for one in found[1:])
    assert [one["score"] for one in found] == sorted((one["score"] for one in found), reverse=True)


def test_c_is_not_c_plus_plus(site):
    assert not any(one["match"] for one in candidates(site, "C"))


@pytest.mark.parametrize("type", [PLACE, [PLACE], [{"id": PLACE, "name": "Place"}]])
def test_a_type_narrows_the_candidates(site, type):
    assert [one["id"] for one in candidates(site, "Martin", type=type, type_strict="should")] == ["martin-3"]


def test_a_batch_by_get(site):
    batch = {"a": {"query": "Gary, Romain"}, "b": {"query": "Zzyzx"}, "c": {"properties": [{"pid": "p", "v": 1}]}}
    results = site.get("/reconcile", {"queries": json.dumps(batch)}).json
    assert (results["a"]["result"][0]["id"], results["b"], results["c"]) == ("gary", {"result": []}, {"result": []})


@pytest.mark.parametrize("queries", ["", "{", "[]", '{"q": 1}', '{"q": {"limit": -1}}', r'{"\ud800": {}}'])
def test_a_wrong_batch_is_refused(site, queries):
    assert site.post("/reconcile", {"queries": queries}).status == 400


def test_a_batch_past_the_stated_size_is_refused(site):
    batch = {str(number): {"query": "a"} for number in range(site.get("/reconcile").json["batchSize"] + 1)}
    assert site.post("/reconcile", {"queries": json.dumps(batch)}).status == 413


@pytest.mark.parametrize(
    "odd",
    [
        {"query": "Gary " * 300},
        {"query": "\ud800"},
        {"query": "\0"},
        {"query": '"* ('},
        {"query": ["Gary"]},
        {"query": 3.5},
        {"query": "Gary", "properties": 1},
        {"query": "Gary", "properties": [{"pid": "dateOfBirth", "v": {"a": 1}}]},
        {"query": "Gary", "properties": [{"pid": "sameAs", "v": "x" * 1001}]},
        {"query": "Gary", "properties": [{"pid": "sameAs", "v": ["x"] * 21}]},
    ],
)
def test_an_odd_cell_does_not_fail_its_batch(site, odd):
    results = site.post("/reconcile", {"queries": json.dumps({"a": odd, "b": {"query": "Gary, Romain"}})}).json
    assert (results["a"], results["b"]["result"][0]["id"]) == ({"result": []}, "gary")


def service(site, described, **parameters):
    return site.get((described["service_url"] + described["service_path"]).removeprefix(site.url), parameters).json


def extended(site, ids, *names):
    request = {"ids": ids, "properties": [{"id": name} for name in names]}
    return site.post("/reconcile", {"extend": json.dumps(request)})


@pytest.mark.parametrize(("typed", "first"), [("birth", "dateOfBirth"), ("dateOfD", "dateOfDeath"), ("ISNI", "isni"), ("sameAs", "sameAs")])  # fmt: skip
def test_properties_are_suggested_by_key_and_by_name(site, typed, first):
    assert service(site, site.get("/reconcile").json["suggest"]["property"], prefix=typed)["result"][0]["id"] == first


def test_the_proposed_properties_suit_the_type_and_the_file(site):
    propose = site.get("/reconcile").json["extend"]["propose_properties"]
    person, place = ({one["id"] for one in service(site, propose, type=kind)["properties"]} for kind in (PERSON, PLACE))
    assert person >= {"dateOfBirth", "dateOfDeath", "isni", "idref", "altLabel", "exactMatch"}
    assert "dateOfBirth" not in place and "gnd" not in person
    assert {one["id"] for one in service(site, propose, type=PERSON.partition("#")[0])["properties"]} >= person | place
    assert len(service(site, propose, type=PERSON, limit=3)["properties"]) == 3


def test_data_extension(site):
    reply = extended(site, ["sand", "cats", "gone"], "dateOfBirth", "sameAs", "idref", "broader", "no such>").json
    assert [one["id"] for one in reply["meta"]] == ["dateOfBirth", "sameAs", "idref", "broader", "no such>"]
    assert {name: {key: some for key, some in row.items() if some} for name, row in reply["rows"].items()} == {
        "sand": {
            "dateOfBirth": [{"str": "1804-07-01"}],
            "sameAs": [{"str": "https://isni.org/isni/0000000121666379"}],
            "idref": [{"str": "026361000"}],
        },
        "cats": {"broader": [{"id": "felines", "name": "Félidés"}]},
        "gone": {},
    }


def test_no_column_has_private_notes_or_hidden_forms(site):
    text = extended(site, ["sand"], "editorialNote", "hiddenLabel", "variantAccessPointForPerson", "note").text
    assert "Dupin" in text and "secret" not in text and "Sant" not in text


def test_a_wrong_extension_is_refused(site):
    assert site.get("/reconcile", {"extend": '{"ids": 1}'}).status == 400
    assert extended(site, ["sand"] * 501, "note").status == 413
