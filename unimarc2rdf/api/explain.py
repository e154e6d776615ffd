"""From files to the reasons for what some of their records become."""

from collections.abc import Iterable
from functools import partial
from typing import Unpack

from ..codec import Record
from ..errors import ConfigError, InputError
from ..model import Authority, Linked
from ..run.explaining import Explainer, Explanation
from ..run.passes import Tools
from ..run.pipeline import Paths, Progress, as_paths, started
from ..settings.options import Arguments, settle


def explain(
    paths: Paths, id: str | Iterable[str] = (), *, progress: Progress | None = None, **options: Unpack[Arguments]
) -> list[Explanation]:
    """What `convert` makes of the records with this 001, or these, and why. Blanks in a 001 do not count.

    All of `paths` is read, since links depend on the other records. Raises a `unimarc2rdf.Error` if one is not there.
    """
    inputs = as_paths(paths, options.get("config"), "explain")
    chosen, settings = settle(options, "explain")
    wanted = [one.replace(" ", "") for one in ([id] if isinstance(id, str) else list(id) or settings.get("id", []))]
    if not wanted:
        raise ConfigError("Say which record to explain: give its 001 with --id.")
    records: dict[str, tuple[int, Record]] = {}
    with started(chosen, progress, keep_findings=True) as run:
        run.read(inputs, inspector=partial(_records, frozenset(wanted)), collect=records.update)
        explained = {}
        for found in run.results(partial(_linked, frozenset(wanted)), "explaining"):
            for linked in found:
                n, record = records[linked.authority.name]
                file = max((offset, name) for name, offset in run.files.values() if offset < n)[1]
                explained[linked.authority.name] = Explainer(run.tools, record, linked).explain(file)
        rejected: dict[str, Explanation] = {}
        for finding in run.findings:
            if finding.id and (name := finding.id.replace(" ", "")) in wanted and name not in explained:
                place = Explanation(finding.id, finding.file or "", finding.record or 0, [])
                rejected.setdefault(name, place).findings.append(finding)
    explained |= rejected
    if missing := [name for name in wanted if name not in explained]:
        raise InputError(f"No record of the input has the 001 {missing[0]!r}. `unimarc2rdf records` shows the records.")
    return [explained[name] for name in dict.fromkeys(wanted)]


def _records(
    wanted: frozenset[str], tools: Tools, read: list[tuple[int, Record, Authority]]
) -> dict[str, tuple[int, Record]]:
    return {authority.name: (n, record) for n, record, authority in read if authority.name in wanted}


def _linked(wanted: frozenset[str], tools: Tools, records: list[Linked]) -> list[Linked]:
    return [linked for linked in records if linked.authority.name in wanted]
