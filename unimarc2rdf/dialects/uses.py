"""The values that `use` can have in the row of a field, and the order in which a record's fields are read."""

from collections.abc import Callable
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from ..codec.record import Record
from ..mapping.schema import Dialect, FieldRule
from ..tomlfile import Fault, nearest
from .draft import Draft

D = TypeVar("D", bound=Draft)
Reader = Callable[[D, FieldRule, str, str], None]


class Stage(IntEnum):
    """Codes tell how to read the heading, and the heading tells what the other fields can say."""

    CODES = 0
    HEADING = 1
    REST = 2


class Use(NamedTuple, Generic[D]):
    read: Reader[D]
    stage: Stage = Stage.REST
    needs: str = ""  # a key that the row must have


class Uses(Generic[D]):
    def __init__(self, uses: dict[str, Use[D]]) -> None:
        self.table = uses

    def check(self, name: str, dialect: Dialect) -> None:
        for tag, rule in dialect.fields.items():
            key = f"{name}.fields.{tag}"
            if rule.use == "none":
                continue
            if rule.use not in self.table:
                raise Fault(f"{key}.use cannot be {rule.use!r}. {nearest(rule.use, [*self.table, 'none'])}")
            for needed in self.table[rule.use].needs.split():
                if not getattr(rule, needed):
                    raise Fault(f"{key} needs the key {needed!r}, since its use is {rule.use!r}.")


class Plan(Generic[D]):
    """For each tag, what reads it and when."""

    def __init__(self, uses: Uses[D], dialect: Dialect, include_private: bool) -> None:
        self._uses, self._dialect, self._private = uses.table, dialect, include_private
        self._steps: dict[str, tuple[int, Reader[D], FieldRule] | None] = {}

    def stages(self, record: Record, uncovered: list[str]) -> list[list[tuple[Reader[D], FieldRule, str, str]]]:
        """The fields of a record that have a use, by stage."""
        steps = self._steps
        stages: list[list[tuple[Reader[D], FieldRule, str, str]]] = [[], [], []]
        for tag, content in zip(record.tags, record.contents, strict=True):
            if tag not in steps:
                rule = self._dialect.rule(tag)
                if not rule:
                    uncovered.append(tag)
                    continue
                use = self._uses.get(rule.use) if self._private or not rule.private else None
                steps[tag] = (int(use.stage), use.read, rule) if use else None
            if step := steps[tag]:
                stages[step[0]].append((step[1], step[2], tag, content))
        return stages
