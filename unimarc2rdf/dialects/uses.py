"""The values that `use` can have in the row of a field, and the order in which a record's fields are read."""

from collections.abc import Callable
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from ..codec.record import Record
from ..mapping.schema import Dialect, FieldRule
from ..settings.tomlfile import Fault, nearest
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


Step = tuple[Reader[D], FieldRule, str, str]  # what reads a field, its row, its tag and its content


class Plan(Generic[D]):
    """For each tag, what reads it and when."""

    def __init__(self, uses: Uses[D], dialect: Dialect, include_private: bool) -> None:
        self._uses, self._dialect, self._private = uses.table, dialect, include_private
        self._steps: dict[str, tuple[int, Reader[D], FieldRule]] = {}
        self._unused: set[str] = set()

    def stages(self, record: Record, uncovered: list[str]) -> tuple[list[Step[D]], list[Step[D]], list[Step[D]]]:
        """The fields of a record that have a use, by stage."""
        steps, unused, contents = self._steps, self._unused, record.contents
        stages: tuple[list[Step[D]], list[Step[D]], list[Step[D]]] = ([], [], [])
        for at, tag in enumerate(record.tags):
            if tag in steps or (tag not in unused and self._learn(tag, uncovered)):
                stage, read, rule = steps[tag]
                stages[stage].append((read, rule, tag, contents[at]))
        return stages

    def _learn(self, tag: str, uncovered: list[str]) -> bool:
        """Whether a tag that is neither known to have a use nor known to have none has one."""
        rule = self._dialect.rule(tag)
        if not rule:
            uncovered.append(tag)
        elif rule.use not in self._uses or (rule.private and not self._private):
            self._unused.add(tag)
        else:
            self._steps[tag] = (int(self._uses[rule.use].stage), self._uses[rule.use].read, rule)
        return tag in self._steps
