"""What a page tells search engines: a short description, and its subject in the terms of schema.org."""

import re
import textwrap

from ..graph import entity_of
from ..visit import Visit
from .entry import Display

_CONTEXT = "https://schema.org"
# For each entity: its type, and the properties for its first and last date.
_TYPES = {
    "person": ("Person", "birthDate", "deathDate"),
    "body": ("Organization", "foundingDate", "dissolutionDate"),
    "place": ("Place",),
    "work": ("CreativeWork",),
    "expression": ("CreativeWork",),
}
_PLAIN_DATE = re.compile(r"\d{4}(?:-\d\d){0,2}").fullmatch
_MOST_CHARACTERS, _MOST_NAMES = 250, 50


def _note(display: Display) -> str:
    return " ".join(
        next((texts[0][0] for term, texts in display.notes if term in ("skos:scopeNote", "skos:note")), "").split()
    )


def summary(visit: Visit, display: Display) -> str:
    parts = (display.entry.text, visit.kind(display.entry), _note(display), visit.title()[0])
    text = " – ".join(filter(None, parts))
    return (
        textwrap.shorten(text, _MOST_CHARACTERS, placeholder="…")
        if " " in text[:_MOST_CHARACTERS]
        else text[:_MOST_CHARACTERS]
    )


def of_entry(visit: Visit, display: Display, page: str) -> dict[str, object]:
    """The person, body, place or work that a record names; else the heading as a term."""
    entry, entities = display.entry, visit.site.vocabulary.mapping.entities
    types = (found for name, found in _TYPES.items() if name in entities and entities[name].class_ in display.classes)
    said: dict[str, object]
    if found := next(types, None):
        dates = zip(found[1:], (entry.began, entry.ended), strict=False)
        said = {"@type": found[0], "@id": entity_of(entry.address)} | {
            key: one for key, one in dates if _PLAIN_DATE(one)
        }
    elif entry.state == "live":
        said = {"@type": "DefinedTerm", "@id": entry.address, "inDefinedTermSet": {"@id": visit.index.scheme}}
        said["termCode"] = display.number
    else:
        said = {"@type": "WebPage"}
    names = [text for text, _ in (*display.parallels, *display.variants)][:_MOST_NAMES]
    said |= {"name": entry.text, "alternateName": names, "description": _note(display), "url": page}
    said["sameAs"] = [one for one in display.same_as if visit.link(one, None)]
    return {"@context": _CONTEXT} | {key: value for key, value in said.items() if value}


def of_file(visit: Visit, about: dict[str, str], downloads: dict[str, str]) -> dict[str, object]:
    """`about` has the publisher, licence and date that are known, and `downloads` the address for each media type."""
    said: dict[str, object] = {
        "@context": _CONTEXT,
        "@type": ["Dataset", "DefinedTermSet"],
        "@id": visit.index.scheme,
        "name": visit.title()[0],
        "description": visit.description(),
        "url": visit.absolute(visit.edition.paths.home),
        "license": about.get("dct:license"),
        "dateModified": about.get("dct:modified"),
        "distribution": [
            {"@type": "DataDownload", "encodingFormat": media_type, "contentUrl": address}
            for media_type, address in downloads.items()
        ],
    }
    if publisher := about.get("dct:publisher"):
        said["publisher"] = {"@type": "Organization", "url" if "://" in publisher else "name": publisher}
    return {key: value for key, value in said.items() if value}
