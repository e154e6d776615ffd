"""The guards of --prune against a bad export."""

from ...errors import StoreError
from ...output.summary import Summary


def _would(removed: int, stored: int) -> str:
    return f"--prune would remove {removed:,} of the {stored:,} records in the graph"


def refuse_blind_pruning(summary: Summary, removed: int, stored: int) -> None:
    """What could not be read may hold the records that seem to be gone."""
    if not removed:
        return
    would = _would(removed, stored)
    if summary.rejected or summary.errors:
        first = summary.findings[0].example
        where = f"record {first.record} of {first.file}" if first.record else first.file
        raise StoreError(
            f"{would}, but records of the input were rejected, and may be among them. Nothing was changed. "
            f"Correct the input, or push with --no-prune. The first is {where}: {first.message}"
        )
    for group in summary.findings:
        if group.code in ("member-skipped", "noise-skipped"):
            raise StoreError(
                f"{would}, but a part of the input was skipped, and may have held them. Nothing was changed. "
                f"Correct the input, or push with --no-prune. {group.example.file}: {group.example.message}"
            )


def refuse_rash_pruning(removed: int, stored: int, force: bool) -> None:
    if removed * 5 > stored and not force:
        raise StoreError(
            f"{_would(removed, stored)}, which is more than a fifth. Nothing was changed. "
            "If the input is only a part of the file, push it with --no-prune; if it is the full file, add --force."
        )
