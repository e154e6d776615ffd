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


@pytest.mark.parametrize("queries", ["", "{", "[]", '{"q": 1}', '{"q": {"limit": -1}}', r'{"q": {"query": "\ud800"}}'])
def test_a_wrong_batch_is_refused(site, queries):
    assert site.post("/reconcile", {"queries": queries}).status == 400


def test_a_batch_past_the_stated_size_is_refused(site):
    batch = {str(number): {"query": "a"} for number in range(site.get("/reconcile").json["batchSize"] + 1)}
    assert site.post("/reconcile", {"queries": json.dumps(batch)}).status == 413
