"""The relationship that a code, an address or a phrase in $4, $i or $e stands for."""

import re
from fnmatch import fnmatchcase
from functools import lru_cache

from ...mapping import Mapping
from ..text import clean

_LEVEL = re.compile(r" ?\((?:work|expression)\)")


def key(text: str) -> str:
    """As the tables of marc21.toml write a term: the last part of an address, in small letters, without marks."""
    text = clean(text).lower()
    if "://" in text:
        return re.split("[/#]", text.rstrip("/"))[-1]
    return _LEVEL.sub("", text).strip(" :.,;")


class Terms:
    def __init__(self, mapping: Mapping) -> None:
        tables = mapping.marc21.relationships
        self._terms = tables["terms"] | tables["attributes"]
        self._patterns = [(term, name) for term, name in self._terms.items() if "*" in term]
        # Where two relationships give one RDA property, the later row is the one that says no more than RDA does.
        self._properties = {
            mapping.expand(term).partition("://")[2]: name
            for name, row in mapping.relationships.items()
            for term in row.entities.values()
        }
        self.relationship = lru_cache(4096)(self._relationship)

    def _relationship(self, text: str) -> str:
        """A name from relationships.toml; "" for a term that the mapping does not know."""
        if name := self._properties.get(text.strip().partition("://")[2]):
            return name
        term = key(text)
        return self._terms.get(term) or next((name for like, name in self._patterns if fnmatchcase(term, like)), "")
