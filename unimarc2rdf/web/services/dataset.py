"""The file as a dataset: its downloads, and its description in VoID, DCAT and as a SPARQL service."""

import json
from typing import Any
from urllib.parse import quote

import pyoxigraph
from starlette.responses import FileResponse, Response, StreamingResponse

from ...mapping.addresses import digest, is_iri
from ...model import Text
from ..documents import SYNTAXES
from ..paths import DOWNLOADS
from ..refusal import Refusal
from ..search.tables import maker
from ..visit import Visit

GRAPHS = {name: media_type for name, (_, media_type) in SYNTAXES.items()}
ABOUT = ("dct:publisher", "dct:license", "dct:modified")
_GZIP = "application/gzip"
_PREFIXES = {
    "dcat": "http://www.w3.org/ns/dcat#",
    "dct": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "void": "http://rdfs.org/ns/void#",
}
_RESULTS = ("SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV")
_FORMATS = {"turtle": "Turtle", "jsonld": "JSON-LD", "ntriples": "N-Triples", "rdfxml": "RDF_XML"}

_Node = dict[str, Any]  # of JSON-LD


async def download(visit: Visit, name: str) -> Response:
    syntax, downloads = DOWNLOADS[name], visit.edition.downloads
    headers = {"content-disposition": f'attachment; filename="{name}"'}
    response: Response
    if path := downloads.finished(syntax):
        response = FileResponse(path, headers=headers, media_type=_GZIP)
    else:
        content = () if visit.request.method == "HEAD" else downloads.growing(syntax)
        response = StreamingResponse(content, headers=headers, media_type=_GZIP)
    return visit.tagged(response, digest(repr((visit.edition.source, maker(), syntax)), 32))


def void(visit: Visit) -> Response:
    return _document(visit, dataset(visit))


def service(visit: Visit) -> Response:
    """SPARQL 1.1 Service Description."""
    graph = {"@type": "sd:Graph", "@id": visit.index.scheme}
    named = {"@type": "sd:NamedGraph", "sd:name": {"@id": visit.edition.source.graph}, "sd:graph": graph}
    described = _service(visit) | {
        "@type": ["sd:Service", "dcat:DataService"],
        "sd:endpoint": _tool(visit, "sparql"),
        "sd:supportedLanguage": {"@id": "sd:SPARQL11Query"},
        "sd:resultFormat": [_format(name) for name in (*_RESULTS, *_FORMATS.values())],
        "sd:defaultDataset": {"@type": "sd:Dataset", "sd:defaultGraph": graph, "sd:namedGraph": named},
    }
    return _document(visit, {"@context": _PREFIXES, "@graph": [described, _dataset(visit)]})


def dataset(visit: Visit) -> _Node:
    return {"@context": _PREFIXES} | _dataset(visit)


def _dataset(visit: Visit) -> _Node:
    index, vocabulary = visit.index, visit.site.vocabulary
    classes = {"skos:Concept": 0}
    for state, kind, count in index.counts:
        for class_ in ("skos:Concept", kind) if state in ("live", "deleted") else ():
            classes[class_] = classes.get(class_, 0) + count
    said = {
        "@id": index.scheme,
        "@type": ["void:Dataset", "dcat:Dataset"],
        "dct:title": [_value(visit, title) for title in visit.edition.titles],
        "dct:description": _value(visit, (visit.description(), visit.say.language)),
        "dcat:landingPage": _here(visit, visit.edition.paths.home),
        "void:uriSpace": index.scheme,
        "void:entities": sum(count for state, _, count in index.counts if state != "placeholder"),
        "void:classPartition": [
            {"void:class": {"@id": vocabulary.address(class_)}, "void:entities": count}
            for class_, count in classes.items()
            if class_
        ],
        "void:vocabulary": {"@id": vocabulary.mapping.prefixes["skos"]},
        "void:feature": [_format(name) for name in _FORMATS.values()],
        "void:sparqlEndpoint": _tool(visit, "sparql"),
        "void:dataDump": [_tool(visit, name) for name in DOWNLOADS],
        "dcat:distribution": [
            {
                "@type": "dcat:Distribution",
                "dcat:accessURL": _tool(visit, name),
                "dcat:downloadURL": _tool(visit, name),
                "dcat:mediaType": _media_type(GRAPHS[syntax]),
                "dcat:compressFormat": _media_type(_GZIP),
            }
            for name, syntax in DOWNLOADS.items()
        ],
        "@reverse": {"dcat:servesDataset": _service(visit)},
    }
    return said | {
        term: [_value(visit, one) for one in visit.edition.graph.values(index.scheme, term)] for term in ABOUT
    }


def _service(visit: Visit) -> _Node:
    endpoint = _tool(visit, "sparql")
    return endpoint | {"@type": "dcat:DataService", "dcat:endpointURL": endpoint}


def _here(visit: Visit, link: str) -> _Node:
    if not is_iri(address := quote(visit.absolute(link), safe="%/?:@!$&'()*+,;=[]")):
        raise Refusal(400, "host-wrong")
    return {"@id": address}


def _tool(visit: Visit, name: str) -> _Node:
    return _here(visit, visit.edition.paths.tool(name))


def _format(name: str) -> _Node:
    return {"@id": "http://www.w3.org/ns/formats/" + name}


def _media_type(name: str) -> _Node:
    return {"@id": "https://www.iana.org/assignments/media-types/" + name}


def _value(visit: Visit, value: str | Text) -> _Node:
    if isinstance(value, str):
        return {"@id": value}
    text, tag = value
    if ":" in tag:
        return {"@value": text, "@type": visit.site.vocabulary.address(tag)}
    return {"@value": text, "@language": tag} if tag else {"@value": text}


def _document(visit: Visit, description: _Node) -> Response:
    media_type = GRAPHS[visit.format(GRAPHS)]
    document = json.dumps(description, ensure_ascii=False, indent=2).encode()
    if media_type != GRAPHS["jsonld"]:
        triples = pyoxigraph.Dataset(pyoxigraph.parse(document, pyoxigraph.RdfFormat.JSON_LD))
        triples.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)  # so that the ETag stays the same
        syntax = pyoxigraph.RdfFormat.from_media_type(media_type)
        document = pyoxigraph.serialize(sorted(triples, key=str), format=syntax, prefixes=_PREFIXES) or b""
    return visit.send(document, media_type)
