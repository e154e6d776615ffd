"""A MARC record as decoded text, whatever form it came in."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

DELIMITER = "\x1f"


class Field(NamedTuple):
    """One field. `content` is its text as in ISO 2709: control data, or indicators and delimited subfields."""

    tag: str
    content: str

    @classmethod
    def of(cls, tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> "Field":
        return cls(tag, indicators + "".join([DELIMITER + code + text for code, text in subfields]))

    @property
    def is_control(self) -> bool:
        return self.tag < "010" and DELIMITER not in self.content

    @property
    def indicators(self) -> str:
        """Both indicators, a blank for one that is not set."""
        return "" if self.is_control else self.content.partition(DELIMITER)[0][:2].ljust(2)

    @property
    def subfields(self) -> list[tuple[str, str]]:
        """The code and text of each subfield, in order."""
        return [(part[0], part[1:]) for part in self.content.split(DELIMITER)[1:] if part]

    def values(self, code: str) -> list[str]:
        return [text for found, text in self.subfields if found == code]

    def get(self, code: str, default: str = "") -> str:
        """The text of the first subfield with this code."""
        return next(iter(self.values(code)), default)

    def __getitem__(self, code: str) -> str:  # type: ignore[override]
        for text in self.values(code):
            return text
        raise KeyError(code)


@dataclass(slots=True)
class Record:
    """A leader and fields. `record["200"]["a"]` is the first $a of the first 200.

    Tags and contents are two parallel lists, since most fields of a large file are never looked into.
    The leader is empty when the input had none.
    """

    leader: str
    tags: list[str]
    contents: list[str]

    @classmethod
    def of(cls, leader: str, fields: Iterable[Field]) -> "Record":
        fields = list(fields)
        return cls(leader, [field.tag for field in fields], [field.content for field in fields])

    def __iter__(self) -> Iterator[Field]:
        return map(Field, self.tags, self.contents)

    def __contains__(self, tag: str) -> bool:
        return tag in self.tags

    def __getitem__(self, tag: str) -> Field:
        if tag not in self.tags:
            raise KeyError(tag)
        return Field(tag, self.contents[self.tags.index(tag)])

    def fields(self, *tags: str) -> list[Field]:
        """The fields with any of these tags, in order."""
        return [Field(tag, content) for tag, content in zip(self.tags, self.contents, strict=True) if tag in tags]
