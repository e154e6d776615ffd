"""The file as a vocabulary: its title, languages and types."""

from starlette.responses import Response

from ...visit import Visit
from .answers import VOCABULARY, answer, language, languages, required

_ID = {"id": "onki:vocabularyIdentifier"}


def vocabularies(visit: Visit) -> Response:
    title = {"@id": "rdfs:label", "@language": required(visit, "lang")}
    context = {**_ID, "title": title, "vocabularies": "onki:hasVocabulary"}
    found = [{"uri": VOCABULARY, "id": VOCABULARY, "title": visit.title()[0]}]
    return answer(visit, context, "", {"uri": "", "vocabularies": found})


def description(visit: Visit) -> Response:
    context = {
        **_ID,
        "conceptschemes": "onki:hasConceptScheme",
        "defaultLanguage": "onki:defaultLanguage",
        "languages": "onki:language",
        "label": "rdfs:label",
        "prefLabel": "skos:prefLabel",
        "title": "dct:title",
    }
    title, codes = visit.title()[0], languages(visit)
    scheme = {"uri": visit.index.scheme, "type": "skos:ConceptScheme", "prefLabel": title, "title": title}
    about = {"id": VOCABULARY, "title": title, "defaultLanguage": codes[0], "languages": codes}
    return answer(visit, context, language(visit), {"uri": "", **about, "conceptschemes": [scheme]})


def types(visit: Visit) -> Response:
    address = visit.site.vocabulary.address
    found = [{"uri": address(kind), "label": visit.say.term(kind)} for kind in ("skos:Concept", *visit.index.kinds)]
    found[1:] = [one | {"superclass": address("skos:Concept")} for one in found[1:]]
    context = {"label": "rdfs:label", "superclass": {"@id": "rdfs:subClassOf", "@type": "@id"}, "types": "onki:hasType"}
    return answer(visit, context, visit.say.language, {"uri": "", "types": found})
