"""Every kind of finding that the program can give. docs/findings.md is made from this."""

from collections.abc import Iterable

from ...errors import ConfigError
from ...findings import Kind
from ...settings.tomlfile import nearest
from .. import across, fields, records, values
from . import commands, harvesting, linking, mapping, reading, stores, surveying

# The rules of checks/ describe themselves. The others are listed in this folder, by the room that gives them.
SECTIONS = {
    "Reading the file": reading.KINDS,
    "Mapping a record": mapping.KINDS,
    "Linking the records": linking.KINDS,
    "The format (`check`)": [
        Kind(rule.code, rule.level, rule.description) for rule in (*records.RULES, *fields.RULES, *values.RULES)
    ],
    "The whole file (`check`)": [Kind(rule.code, rule.level, rule.description) for rule in across.RULES]
    + surveying.KINDS,
    "The source (`harvest`)": harvesting.KINDS,
    "The store (`push`)": stores.KINDS,
    "Other commands": commands.KINDS,
}
KINDS = {kind.code: kind for kinds in SECTIONS.values() for kind in kinds}


def known(codes: str | Iterable[str]) -> list[str]:
    """These codes in order, each once, and perhaps with ":TAG". Raises ConfigError for one that no finding has."""
    found = sorted({codes} if isinstance(codes, str) else set(codes), key=str)
    for code, colon, tag in (str(one).partition(":") for one in found):
        if colon and len(tag) != 3:
            raise ConfigError(
                f"To ignore {code} in one field, give its tag or its block, as in {code}:200 or {code}:5--."
            )
        if code not in KINDS:
            raise ConfigError(f"There is no finding {code!r} to ignore. {nearest(str(code), KINDS)}")
    return found
