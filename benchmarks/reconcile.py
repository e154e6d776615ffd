"""How often /reconcile is sure and right about the real persons of the corpus, among made-up ones, and how fast it is.

    python benchmarks/reconcile.py [--records N] [--show]

The made-up persons have the surnames and forenames of the real ones, so the file is full of near misses and
namesakes. It exits with 1 if a target is missed.
"""

import argparse
import json
import random
import re
import statistics
import sys
import tempfile
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from inputs import CORPUS
from measure import PROGRAM, once
from serve import BASE, link, served, with_slip

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import to_iso2709

SOURCES = ("idref.xml", "bnf-agents-subjects.xml", "koha-roubaix.mrc")
LEAST_SHARE, BATCH, SEARCHES = 0.95, 10, 20
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Person(NamedTuple):
    number: str
    surname: str
    forenames: str
    born: str = ""
    died: str = ""
    isni: str = ""

    @property
    def name(self) -> str:
        return f"{self.forenames} {self.surname}".strip()

    @property
    def inverted(self) -> str:
        return f"{self.surname}, {self.forenames}".strip(", ")

    @property
    def years(self) -> str:
        return f"{self.born}-{self.died}"

    @property
    def words(self) -> frozenset[str]:
        return frozenset(
            re.findall("[a-z]+", unicodedata.normalize("NFD", self.name).encode("ascii", "ignore").decode().lower())
        )


class Trial(NamedTuple):
    cells: list[tuple[dict, str]]  # each query, and the number of its record; "" if the file lacks it
    target: str = ""  # "sure" or "first"


def real_persons() -> dict[Person, Record]:
    """Each once, though several agencies have some of them. The truth is read from field 200, not from our output."""
    found = {}
    for record in (record for name in SOURCES for record in read(CORPUS / "unimarc" / name)):
        if "200" in record.tags and record.leader[5] != "d" and not re.search("\x1f[jxyz]", record["200"].content):
            part = dict(re.findall("\x1f(.)([^\x1f]*)", record["200"].content)[::-1])
            years = re.fullmatch(r"(\d{4})-(?:(\d{4})|\.{4})", part.get("f", ""))
            isni = re.search(r"\x1fa(\d{15}[\dX])", record["010"].content) if "010" in record.tags else None
            surname = f"{part['a']} {part.get('d', '')}".strip()
            dates = years.groups("") if years else ("", "")
            person = Person(record["001"].content, surname, part.get("b", ""), *dates, isni[1] if isni else "")
            found.setdefault(
                (person.words, person.born or part.get("f"), not years and part.get("c")), (person, record)
            )
    return dict({person.number: (person, record) for person, record in found.values()}.values())


def other_years(person: Person, taken: set[tuple[frozenset[str], str]], chance: random.Random) -> Person:
    """A namesake whose years are none that someone of that name has."""
    while True:
        born = chance.randint(1700, 1995)
        died = str(born + chance.randint(25, 90)) if born < 1930 else ""
        years = {(person.words, year) for year in (str(born), died) if year}
        if taken.isdisjoint(years):
            taken |= years
            return person._replace(born=str(born), died=died)


def made_up(real: list[Person], taken: set[tuple[frozenset[str], str]], chance: random.Random) -> Iterator[Person]:
    """A namesake for every fourth real person, and then any surname with any forenames. A third have no years."""
    named = [one for one in real if one.forenames]
    for number in range(10**7):
        one, other = (named[4 * number],) * 2 if 4 * number < len(named) else chance.choices(named, k=2)
        person = Person(f"made-up-{number}", one.surname, other.forenames)
        yield other_years(person, taken, chance) if number % 3 else person


def record_of(person: Person) -> Record:
    dates = [("f", f"{person.born}-{person.died or '....'}")] if person.born else []
    heading = Field.of("200", " 1", [("a", person.surname), ("b", person.forenames), *dates])
    general = Field.of("100", "  ", [("a", "20010125afrey50      ba0")])
    return Record.of("00000nx  a2200000   45  ", [Field("001", person.number), general, heading])


def query(cell: str, **properties: str) -> dict:
    return {"query": cell, "properties": [{"pid": name, "v": value} for name, value in properties.items()]}


def trials(real: list[Person], crowd: list[Person], absent: list[Person], namesakes: list[Person]) -> dict[str, Trial]:
    chance, counts = random.Random(2), Counter(one.words for one in real + crowd)
    dated, alone = [one for one in real if one.born], [one for one in real if counts[one.words] == 1]

    def slipped(person: Person) -> str:
        while (text := with_slip(person.name, chance)) == person.name:
            pass
        return text

    def initials(person: Person) -> str:
        return " ".join([*(word[0] + "." for word in re.findall(r"\w+", person.forenames)), person.surname])

    def cells(persons: list[Person], *texts: str, there: bool = True, **properties: str) -> list[tuple[dict, str]]:
        return [
            (
                query(text.format(one), **{name: value.format(one) for name, value in properties.items()}),
                one.number * there,
            )
            for one in persons
            for text in texts
        ]

    def missing(persons: list[Person]) -> Trial:
        with_years = cells(persons, "{0.name} ({0.years})", "{0.inverted}, {0.years}", there=False)
        return Trial(with_years + cells(persons, "{0.inverted}", there=False, dateOfBirth="{0.born}"))

    nobody = [one for one in absent if not counts[one.words]]
    return {
        "the name and its years": Trial(cells(dated, "{0.name} ({0.years})", "{0.inverted}, {0.years}"), "sure"),
        "the name, with dateOfBirth": Trial(cells(dated, "{0.name}", "{0.inverted}", dateOfBirth="{0.born}"), "sure"),
        "the name, with dateOfDeath": Trial(
            cells([one for one in dated if one.died], "{0.name}", dateOfDeath="{0.died}"), "sure"
        ),
        "an ISNI alone": Trial(cells([one for one in real if one.isni], "{0.isni}")),
        "a name without namesakes, one slip": Trial([(query(slipped(one)), one.number) for one in alone], "first"),
        "one slip, and the years": Trial(
            [(query(f"{slipped(one)} ({one.years})"), one.number) for one in dated], "first"
        ),
        "initials, and the years": Trial([(query(f"{initials(one)} ({one.years})"), one.number) for one in dated]),
        "the name alone": Trial(cells(real, "{0.name}", "{0.inverted}")),
        "absent, with years": missing([one for one in absent if one.born]),
        "absent, the name alone": Trial(cells(nobody, "{0.name}", "{0.inverted}", there=False)),
        "a namesake with other years": missing(namesakes),
    }


def ask(connection: HTTPConnection, path: str, **form: str) -> tuple[dict, float]:
    start = time.perf_counter()
    connection.request("POST" if form else "GET", path, urlencode(form) or None, FORM)
    body = connection.getresponse().read()
    return json.loads(body), time.perf_counter() - start


def run(connection: HTTPConnection, name: str, trial: Trial, show: bool) -> bool:
    """Whether the targets are met. Each batch is timed beside searches for its own cells."""
    counts, batches, searches = Counter[str](), [], []
    for start in range(0, len(trial.cells), BATCH):
        some = trial.cells[start : start + BATCH]
        results, seconds = ask(connection, "/reconcile", queries=json.dumps(dict(enumerate(one for one, _ in some))))
        batches.append(seconds * BATCH / len(some))
        for (sent, number), found in zip(some, results.values(), strict=True):
            searches.append(ask(connection, link("/search", q=sent["query"], format="json"))[1])
            first = next(iter(found["result"]), {"id": None, "match": False})
            right = first["id"] == number.replace(" ", "")
            verdict = {"first": right, "sure": right and first["match"], "wrong": first["match"] and not right}
            counts.update(verdict)
            if verdict["wrong"] or (show and not verdict.get(trial.target, True)):
                print("   ", sent, [(one["name"], one["score"], one["match"]) for one in found["result"][:2]])
    shares = {key: counts[key] / len(trial.cells) for key in ("first", "sure")}
    batch, search = statistics.mean(batches), statistics.mean(searches)
    figures = (
        f"{shares['first']:7.1%} {shares['sure']:7.1%} {counts['wrong']:6} {batch * 1000:6.0f} {batch / search:9.1f}"
    )
    met = not counts["wrong"] and shares.get(trial.target, 1) >= LEAST_SHARE and batch <= SEARCHES * search
    print(f"{name:<36} {len(trial.cells):5} {figures}{'' if met else '   MISSED'}", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=int, default=40_000, help="of made-up persons")
    parser.add_argument("--show", action="store_true", help="list the cells that count against a target")
    arguments = parser.parse_args()
    if not (CORPUS / "unimarc").is_dir():
        sys.exit("This needs the corpus: set UNIMARC2RDF_CORPUS to its folder.")
    chance, records = random.Random(1), real_persons()
    real = list(records)
    # Any year in a real record is taken, since its coded dates may differ from those of its heading.
    texts = {
        one: " ".join(field.content for field in records[one] if field.tag in ("103", "200", "400")) for one in real
    }
    taken = {(one.words, year) for one in real for year in re.findall(r"(?<!\d)\d{4}", texts[one])}
    others = made_up(real, taken, chance)
    crowd, absent = ([next(others) for _ in range(count)] for count in (arguments.records, 300))
    namesakes = [other_years(one, taken, chance) for one in real]
    with tempfile.TemporaryDirectory() as folder:
        source, store = Path(folder, "in.mrc"), Path(folder, "store")
        source.write_bytes(b"".join(map(to_iso2709, [*records.values(), *map(record_of, crowd)])))
        once(PROGRAM, "push", source, *BASE, "--store", store)
        print(f"{len(real)} real persons among {len(crowd):,} made-up ones")
        print(f"{'':<36} cells   first    sure  wrong  ms/{BATCH}  searches")
        with served(store) as (port, _), closing(HTTPConnection("127.0.0.1", port)) as connection:
            every = trials(real, crowd, absent, namesakes)
            met = [run(connection, name, trial, arguments.show) for name, trial in every.items()]
    print(f"targets: {LEAST_SHARE:.0%} sure with years and first with a slip, none wrong, {SEARCHES} searches")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
