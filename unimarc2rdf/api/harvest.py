"""From a catalogue or its exports to a mirror."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from ..errors import ConfigError, InputError
from ..mirror.erasing import forget as erase
from ..mirror.folder import for_writing, is_mirror
from ..mirror.job import HarvestJob, Manner, remembered
from ..mirror.summary import HarvestSummary
from ..output.files import refuse_overlap, whole_file
from ..output.json_report import write_json
from ..output.summary import FindingLog
from ..settings.options import StrPath, is_address, settle
from ..sources.dumps import Progress
from ..sources.page import moment
from ..sources.service import Service, choose

TIMEOUT = 120.0


def harvest(
    paths: StrPath | Sequence[StrPath] = (),
    *,
    mirror: StrPath | None = None,
    oai: str | None = None,
    prefix: str | None = None,
    set: str | None = None,
    window: int | None = None,
    since: str | None = None,
    sru: str | None = None,
    query: str | None = None,
    schema: str | None = None,
    koha: str | None = None,
    user: str | None = None,
    client_id: str | None = None,
    password: str | None = None,
    token: str | None = None,
    complete: bool | None = None,
    force: bool | None = None,
    forget: str | Iterable[str] = (),
    timeout: float | None = None,
    encoding: str | None = None,
    report: StrPath | None = None,
    rejects: StrPath | None = None,
    config: StrPath | None = None,
    progress: Progress | None = None,
) -> HarvestSummary:
    """Bring the folder `mirror` up to date from `paths` (files or addresses), `oai`, `sru`, `koha` or its last source.

    With `complete`, what the source lacks is marked as deleted. `forget` erases the records with these 001s, and
    fetches nothing. `password` and `token` default to UNIMARC2RDF_HARVEST_PASSWORD and UNIMARC2RDF_HARVEST_TOKEN.
    Raises a `unimarc2rdf.Error` if the work is not done; the mirror is then as it was, and the same call finishes it.
    """
    files = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    numbers = [forget] if isinstance(forget, str) else list(forget)
    source: dict[str, Any] = {"files": files or None, "oai": oai, "prefix": prefix, "set": set, "window": window}
    source |= {"sru": sru, "query": query, "schema": schema, "koha": koha, "user": user, "client_id": client_id}
    fetching = source | {"complete": complete, "force": force, "timeout": timeout, "encoding": encoding}
    outputs = {"mirror": mirror, "report": report, "rejects": rejects}
    options, settings = settle(fetching | outputs | {"config": config}, "harvest")
    if not settings.get("mirror"):
        raise ConfigError("Name the folder of the mirror with --mirror, or with `mirror` in the config file.")
    if numbers and any(value is not None for value in (*fetching.values(), since, rejects)):
        raise ConfigError("--forget fetches nothing, so give it by itself, with the mirror.")
    if force and not settings.get("complete"):
        raise ConfigError(
            "--force only lets --complete delete more than a fifth of the records. Give both, or neither."
        )
    manner = _manner(settings, since, options.encoding, password, token)
    folder, report, rejects = Path(settings["mirror"]), settings.get("report"), settings.get("rejects")
    if not is_mirror(folder):  # a wrong call makes no folder
        if numbers:
            raise ConfigError(f"{folder} is no mirror.")
        _check(choose(source, settings, None), folder, manner, settings, config)
    with for_writing(folder) as db, closing(FindingLog(report is not None)) as findings, ExitStack() as stack:
        refuse_overlap([report, rejects], [folder, *filter(None, [config])])
        report_file = stack.enter_context(whole_file(report)) if report else None
        if numbers:
            summary = HarvestSummary(forgotten=erase(db, folder, numbers))
        else:
            service = choose(source, settings, remembered(db))
            _check(service, folder, manner, settings, config)
            if encoding and service.protocol != "files":
                raise ConfigError("--encoding is for files. A service names its own character set.")
            job = HarvestJob(db, folder, service, manner, findings)
            job.fetch(progress or (lambda stage, done, total: None))
            with ExitStack() as kept:  # even if the harvest is then refused because of them
                job.tell(kept.enter_context(whole_file(rejects)) if rejects else None)
            summary = job.merge()
        summary.records, summary.findings = db.execute("SELECT count(*) FROM records").fetchone()[0], findings.groups()
        if report_file:
            write_json(report_file, summary.as_dict(), findings)
    return summary


def _manner(
    settings: dict[str, Any], since: str | None, encoding: str | None, password: str | None, token: str | None
) -> Manner:
    timeout, start = settings.get("timeout", TIMEOUT), moment(since)
    if not 0 < timeout <= 86_400:
        raise ConfigError("The timeout must be more than 0 seconds, and at most a day.")
    if since is not None and not (start and start.year >= 1900):
        raise ConfigError(f"--since {since!r} is not a date such as 2024-01-31.")
    complete, force = bool(settings.get("complete")), bool(settings.get("force"))
    return Manner(complete, force, start.isoformat() if start else None, encoding, timeout, password, token)


def _check(service: Service, folder: Path, manner: Manner, settings: dict[str, Any], config: StrPath | None) -> None:
    if manner.since and (service.protocol != "oai" or manner.complete):
        raise ConfigError("--since goes with --oai, and not with --complete.")
    files = [file for file in service.files if file != "-" and not is_address(file)]
    refuse_overlap([settings.get("report"), settings.get("rejects")], [*files, *filter(None, [config])])
    for file in files:
        if not os.path.lexists(file):
            raise InputError(f"Cannot read {file}: there is no such file.")
        if is_mirror(file):
            raise ConfigError(f"{file} is a mirror, and no source. Name the mirror to fill with --mirror.")
        if folder.resolve().is_relative_to(Path(file).resolve()):
            raise ConfigError(f"The mirror {folder} lies in the input {file}. Name a folder elsewhere.")
