"""A rule is a small function that says what is wrong. Its docstring is its entry in docs/findings.md."""

from collections.abc import Callable, Iterator
from typing import Any, Generic, ParamSpec

from ..findings import Finding, Level

P = ParamSpec("P")
# The message and the tag of each finding. A rule for the whole file adds the record's 001 and its number in the run.
Faults = Iterator[tuple[Any, ...]]


class Rule(Generic[P]):
    def __init__(self, code: str, level: Level, judge: Callable[P, Faults]) -> None:
        self.code, self.level, self._judge = code, level, judge
        self.description = " ".join((judge.__doc__ or "").split())

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> Iterator[Finding]:
        for fault in self._judge(*arguments, **keywords):
            yield Finding(self.code, self.level, *fault)


def rule(code: str, level: Level) -> Callable[[Callable[P, Faults]], Rule[P]]:
    return lambda judge: Rule(code, level, judge)


def alternatives(codes: str | frozenset[str]) -> str:
    """The valid codes as words: "0, 1 or blank"."""
    *rest, last = [code if code.strip() else "blank" for code in sorted(codes, key=lambda one: (one.isspace(), one))]
    return f"{', '.join(rest)} or {last}" if rest else last
