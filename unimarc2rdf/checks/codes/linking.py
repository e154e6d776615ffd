"""The findings that are given when the records are linked."""

from ...findings import Kind

KINDS = [
    Kind("id-repeated", "warning", "Two records of one file have the same number. Only the later is published."),
    Kind(
        "id-reused",
        "warning",
        "A record replaces one of an earlier file that has its number and seems unrelated.",
        urgent=True,
    ),
    Kind("update-older", "warning", "A record replaces one of an earlier file whose 005 is newer.", urgent=True),
    Kind("number-contested", "warning", "Two records of one file claim the same number at an agency."),
    Kind("link-unresolved", "warning", "No record of the input, and no address at an agency, answers a tracing."),
    Kind("link-ambiguous", "warning", "More than one record answers a tracing, so none is linked."),
    Kind("link-to-deleted", "warning", "A tracing points to a deleted record."),
    Kind("link-to-self", "warning", "A tracing points to its own record."),
    Kind("link-other-kind", "warning", "A tracing's tag says one kind of name, and its number leads to another."),
    Kind("link-other-heading", "warning", "A number leads to a quite different name in another file."),
    Kind("link-cycle", "warning", "Broader headings lead back to where they began."),
    Kind(
        "link-related-in-hierarchy", "warning", "Two headings are related, and one is also above the other (SKOS S27)."
    ),
    Kind(
        "match-contradicted", "warning", "A match to an outside address contradicts another link to it (SKOS S27, S46)."
    ),
]
