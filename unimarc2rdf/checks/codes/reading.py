"""The findings that are given on the way from bytes to records."""

from ...findings import Kind

KINDS = [
    Kind("record-unreadable", "error", "A record is too damaged to be read, and is rejected."),
    Kind("length-wrong", "warning", "The directory of an ISO 2709 record disagrees with its fields."),
    Kind("noise-skipped", "warning", "Bytes between two records, or after the last, belong to none."),
    Kind("form-mixed", "info", "A part of a file is in another form than the rest, and was read in that."),
    Kind(
        "subfield-code-foreign",
        "warning",
        "A subfield code is not ASCII. One that looks like a Latin letter is read as that.",
    ),
    Kind(
        "field-repaired",
        "warning",
        "A field lacks its indicators or its first subfield code, or has a delimiter twice.",
    ),
    Kind("field-skipped", "warning", "A field or an element cannot be read, and is left out."),
    Kind("line-joined", "warning", "A line of a text form has no tag, and was joined to the field above it."),
    Kind("line-skipped", "warning", "A line within a record of a text form is no field."),
    Kind("text-skipped", "info", "A line of a text form is no part of a record."),
    Kind("xml-repaired", "warning", "A record holds characters or references that XML forbids."),
    Kind(
        "deletion-unconfirmed", "warning", "An OAI-PMH header says that a record is deleted, but not which 001 it had."
    ),
    Kind("member-skipped", "warning", "A file in an archive or a folder may hold records, in a form that is not read."),
    Kind("member-ignored", "info", "A file in an archive or a folder holds no records, or a folder is empty."),
    Kind("encoding-chosen", "info", "The file is not in UTF-8. The finding names the character set that was used."),
    Kind("encoding-uncertain", "warning", "The bytes do not tell the character set for sure. `--encoding` names it."),
    Kind("encoding-unsupported", "warning", "The file declares a character set that cannot be read."),
    Kind(
        "encoding-mixed", "warning", "A record, or a part of it, is in another character set than the rest of its file."
    ),
    Kind("encoded-twice", "warning", "Text seems to have been converted to UTF-8 twice."),
    Kind("undecodable-byte", "warning", "A byte is no character of the file's character set."),
]
