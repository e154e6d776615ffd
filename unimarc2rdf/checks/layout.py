"""What the tables of `mappings/` allow in each field of one format, put together once for each tag."""

from typing import NamedTuple

from ..mapping.positions import CodedValue, coded_values
from ..mapping.schema import Dialect, FieldRule, Format


class Layout(NamedTuple):
    indicators: list[str]  # the values of each, or nothing if they are not judged
    once: str
    many: str
    needs: str
    lengths: dict[str, list[int]]
    values: dict[str, list[CodedValue]]  # by subfield


class Layouts:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.leader = coded_values({f"/{position}": codes for position, codes in dialect.leader.items()}, dialect)
        self.mandatory = [tag for tag, row in dialect.fields.items() if row.mandatory]
        self.single = {tag for tag, row in dialect.fields.items() if not row.repeatable}

    def of(self, tag: str) -> Layout | None:
        """None for a field of which the tables say nothing, as of every local one."""
        dialect, row = self.dialect, self.dialect.rule(tag)
        if not row:
            return None
        formats = self._formats(row)
        once, many = _first(formats, "once"), _first(formats, "many")
        if once or many or row.heading:
            formats.append(dialect.control)
        if once or many:
            once += "".join(code for code in dialect.control.once if code not in many)
            many += dialect.control.many
        lengths = {code: allowed for one in reversed(formats) for code, allowed in one.lengths.items()}
        codes = {place: words for one in reversed(formats) for place, words in one.codes.items()}
        values: dict[str, list[CodedValue]] = {code: [] for code in lengths}
        for value in coded_values(codes, dialect):
            values.setdefault(value.subfield, []).append(value)
        indicators = [one.replace("#", " ") for one in _first(formats, "indicators").split()]
        # A link may give a number in the place of its text.
        needs = row.needs if row.use == "link" else _first(formats, "needs")
        return Layout(indicators, once, many, needs, lengths, values)

    def _formats(self, row: FieldRule) -> list[Format]:
        """The more particular first. A subject is written as in a bibliographic record, and not as a heading."""
        if not row.heading or row.use == "subject":
            return [row]
        tracing = [self.dialect.tracing] if row.use in ("variant", "link") else []
        return [row, self.dialect.headings[row.heading], *tracing]


def _first(formats: list[Format], key: str) -> str:
    return next(filter(None, (getattr(one, key) for one in formats)), "")
