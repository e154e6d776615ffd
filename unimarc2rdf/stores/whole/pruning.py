"""The guards of --prune against a bad export."""

from ...errors import StoreError
from ...output.summary import Summary


def refuse_rash_pruning(summary: Summary, removed: int, stored: int, force: bool) -> None:
    if not removed:
        return
    would = f"--prune would remove {removed:,} of the {stored:,} records in the graph"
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
    if removed * 5 > stored and not force:
        raise StoreError(
            f"{would}, which is more than a fifth. Nothing was changed. "
            "If the input is only a part of the file, push it with --no-prune; if it is the full file, add --force."
        )
