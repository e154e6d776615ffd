"""What the fields of one UNIMARC record need to know of each other."""

from collections.abc import Callable

from ...mapping.schema import Dialect
from ..draft import Draft


class UnimarcDraft(Draft, kw_only=True):
    dialect: Dialect
    clean_heading: Callable[[str], str]
    gender: str = ""
    system_unknown: bool = False  # 152$b is taken up by a code that names no subject system
    transliteration: str = ""  # 100$a/12
    expression: bool = False  # 154$a/1
    title_language: str = ""  # the heading's $m
