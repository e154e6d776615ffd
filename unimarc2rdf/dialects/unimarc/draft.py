"""What the fields of one UNIMARC record need to know of each other."""

from ...mapping.schema import Dialect
from ..draft import Draft
from ..rules import Rules


class UnimarcDraft(Draft):
    __slots__ = (
        "comarc",
        "dialect",
        "expression",
        "gender",
        "spoken",
        "system",
        "system_unknown",
        "title_language",
        "transliteration",
        "unreal",
    )

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self.dialect: Dialect = rules.mapping.unimarc
        self.comarc = False  # the variety of COBISS, with its codes in subfields
        self.spoken: list[tuple[str, str]] = []  # the codes of 101, each with its tag
        self.gender = ""
        self.system = ""  # 152$b in small letters
        self.system_unknown = False  # 152$b is taken up by a type code of Koha
        self.transliteration = ""  # 100$a/12
        self.unreal = False  # the name stands for no one real person
        self.expression = False  # 154$a/1
        self.title_language = ""  # the heading's $m
