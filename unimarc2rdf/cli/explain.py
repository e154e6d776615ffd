"""`unimarc2rdf explain`."""

import json
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from .display import printable, progress_bar
from .options import INPUT, MODEL, given, shared

if TYPE_CHECKING:
    from ..run.explaining import Explanation, Triple


@click.command(short_help="Say what each field of a record becomes, and why.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--id", "ids", metavar="ID", multiple=True, help="The 001 of the record. Repeatable.")
@shared(*MODEL, *INPUT, "--jobs")
def explain(files: tuple[str, ...], ids: tuple[str, ...], **arguments: Any) -> None:
    """Show the conventions of a record with their evidence, and for each field its triples, or why it gave none.

    Each field is followed by the key that decides it, which is what a --mapping changes.

    \b
    Example:
      unimarc2rdf explain authorities.mrc --id 027253139
    """
    from ..api.explain import explain as run

    with progress_bar(quiet=False) as progress:
        found = run(files, ids, progress=progress, **given(arguments))
    text = "\n".join("".join(f"{printable(line)}\n" for line in _lines(one)) for one in found)
    sys.stdout.buffer.write(text.encode(errors="replace"))


def _lines(record: "Explanation") -> Iterator[str]:
    outcome = f"read as {record.dialect}, at <{record.address}>" if record.address else "rejected"
    yield f"Record {record.record} of {record.file} (001 {record.id}): {outcome}"
    for name, evidence in record.conventions.items():
        yield f"Convention {name}: {'; '.join(evidence)}"
    if record.address and not record.conventions:
        yield "Conventions: none, so the standard holds"
    for field in record.fields:
        yield from ("", f"{field.tag} {field.text}")
        yield f"    key: {field.key}" + (f" (from {field.origin})" if field.origin else "")
        yield from (f"    {_triple(triple, record.address)}" for triple in field.triples)
        yield from (f"    {reason}" for reason in field.reasons)
    if record.triples:
        yield from ("", "From several fields together, or from other records")
        yield from (f"    {_triple(triple, record.address)}" for triple in record.triples)
    if record.findings:
        yield from ("", "Findings")
    for one in record.findings:
        yield f"    {one.level}: {one.code}: " + (f"{one.tag}: {one.message}" if one.tag else one.message)


def _triple(triple: "Triple", address: str) -> str:
    """As in Turtle, with the record's own address as the base."""
    subject, term, value = triple

    def short(iri: str) -> str:
        return f"<{iri.removeprefix(address) if iri.partition('#')[0] == address else iri}>"

    if isinstance(value, str):
        return f"{short(subject)} {term} {value if term == 'rdf:type' else short(value)}"
    text, tag = value
    return (
        f"{short(subject)} {term} {json.dumps(text, ensure_ascii=False)}{tag and ('^^' if ':' in tag else '@') + tag}"
    )
