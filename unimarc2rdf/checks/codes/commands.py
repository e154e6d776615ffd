"""The findings that a command gives about its arguments and its output."""

from ...findings import Kind

KINDS = [
    Kind("base-uri-missing", "warning", "No `--base-uri` was given, so the addresses are under example.org."),
    Kind(
        "ending-misleading", "warning", "The output's name ends like a format that is not written. `--to` settles it."
    ),
    Kind("id-not-found", "error", "`records --id` names a record that is not in the input."),
    Kind("record-unwritable", "error", "`records` cannot write a record in the form that was asked for."),
]
