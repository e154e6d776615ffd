"""What the fields of one UNIMARC record need to know of each other."""

from collections.abc import Callable

from ...mapping.schema import Dialect
from ..draft import Draft


class UnimarcDraft(Draft):
    dialect: Dialect
    clean_heading: Callable[[str], str]
    gender = ""
    system_unknown = False  # 152$b is taken up by a code that names no subject system
    transliteration = ""  # 100$a/12
    expression = False  # 154$a/1
    title_language = ""  # the heading's $m
