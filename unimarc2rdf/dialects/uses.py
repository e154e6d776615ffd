"""The values that `use` can have in the row of a field, and how the rows of a dialect read a record."""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from ..codec.record import DELIMITER, Record
from ..mapping.schema import Dialect, FieldRule, Format
from ..settings.options import Options
from ..settings.tomlfile import Fault, nearest
from .draft import Draft
from .text import unmarked

D = TypeVar("D", bound=Draft)
Read = Callable[[D, FieldRule, str, str], None]
# What a field speaks of, which decides the records and the profiles that it is published for.
Subject = Literal["any", "live", "heading", "entity"]

DATA = "abcdefghijklmnopqrstuvwxyz"  # the subfields that are neither control nor local ones
_EVERY_ROW = {"use", "name", "reason", "private", "subfields", "withheld", "mandatory", "repeatable"}


class Stage(IntEnum):
    """Codes tell how to read the heading, and the heading tells what the other fields can say."""

    CODES = 0
    HEADING = 1
    REST = 2


class Use(NamedTuple, Generic[D]):
    read: Read[D]
    stage: Stage = Stage.REST
    needs: str = ""  # the keys that the row must have
    takes: str = ""  # the other keys that it obeys, beside those of every row
    data: str = ""  # the subfields that it publishes, unless the row has `subfields`
    controls: str = ""  # those that it also publishes, whatever the row says
    qualifiers: str = ""  # those that only tell it how to read the others
    once: str = ""  # those of which it reads only the first
    subject: Subject = "any"
    details: str = ""  # the subfields that only the profile full publishes


class Uses(Generic[D]):
    def __init__(self, uses: dict[str, Use[D]], keys: str = "") -> None:
        """`keys` are those of a dialect's table that only this one obeys."""
        self.table, self.keys = uses, keys.split()

    def check(self, name: str, dialect: Dialect, given: dict[str, Any]) -> None:
        """`given` are the rows as the last file has them."""
        for tag, rule in dialect.fields.items():
            key = f"{name}.fields.{tag}"
            if rule.use == "none":
                continue
            if rule.use not in self.table:
                raise Fault(f"{key}.use cannot be {rule.use!r}. {nearest(rule.use, [*self.table, 'none'])}")
            use = self.table[rule.use]
            for needed in use.needs.split():
                if not getattr(rule, needed):
                    raise Fault(f"{key} needs the key {needed!r}, since its use is {rule.use!r}.")
            obeyed = {*_EVERY_ROW, *Format.__struct_encode_fields__, *use.needs.split(), *use.takes.split()}
            for unused in [one for one, value in given.get(tag, {}).items() if one not in obeyed and value]:
                own = ", ".join(f"{use.needs} {use.takes}".split()) or "none"
                raise Fault(f"{key}.{unused} means nothing where the use is {rule.use!r}. Its own keys are: {own}.")


Step = tuple[Read[D], FieldRule, str, str]  # what reads a field, its row, its tag and its content


class Plan(Generic[D]):
    """For each tag, what reads it and when."""

    def __init__(self, uses: Uses[D], dialect: Dialect, options: Options) -> None:
        self.uses, self.dialect, self.options = uses.table, dialect, options
        self._steps: dict[str, tuple[int, Read[D], FieldRule]] = {}
        self._unused: set[str] = set()

    def stages(self, record: Record) -> tuple[list[Step[D]], list[Step[D]], list[Step[D]]]:
        """The fields of a record that have a use, by stage."""
        steps, unused, contents = self._steps, self._unused, record.contents
        stages: tuple[list[Step[D]], list[Step[D]], list[Step[D]]] = ([], [], [])
        for at, tag in enumerate(record.tags):
            if tag in steps or (tag not in unused and self._learn(tag)):
                stage, read, rule = steps[tag]
                stages[stage].append((read, rule, tag, contents[at]))
        return stages

    def use(self, rule: FieldRule | None) -> Use[D] | None:
        """None for a field that is not read."""
        return self.uses.get(rule.use) if rule and (self.options.include_private or not rule.private) else None

    def _learn(self, tag: str) -> bool:
        """Whether a tag that is neither known to have a use nor known to have none has one."""
        rule = self.dialect.rule(tag)
        if rule and (use := self.use(rule)):
            self._steps[tag] = (int(use.stage), _narrowed(use, rule), rule)
        else:
            self._unused.add(tag)
        return tag in self._steps


def _narrowed(use: Use[D], rule: FieldRule) -> Read[D]:
    """The reader, which does not get to see the subfields that the row keeps from it."""
    seen = (rule.subfields or use.data) + use.controls + use.qualifiers + "".join(rule.attributes)
    kept = "".join([code for code in "".join(rule.withheld) if code in seen]) + "".join(rule.parallels)
    if rule.subfields and "subfields" not in use.needs + use.takes:
        kept += "".join([code for code in use.data if code not in rule.subfields + use.controls + use.qualifiers])
    if not kept:
        return use.read
    without = re.compile(f"{DELIMITER}[{re.escape(kept)}][^{DELIMITER}]*").sub

    def read(draft: D, rule: FieldRule, tag: str, content: str) -> None:
        use.read(draft, rule, tag, without("", content))
        forms = draft.authority.variants if rule.use == "variant" else draft.authority.parallels
        for part in content.split(DELIMITER)[1:] if rule.parallels else ():
            if part[:1] in rule.parallels and (text := unmarked(part[1:])):
                forms.append(draft.form(text, tag, draft.language(rule.parallels[part[0]], tag)))

    return read
