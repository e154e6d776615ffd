"""What the fields of one UNIMARC record need to know of each other."""

from ...mapping.schema import Dialect
from ..draft import Draft, quoted
from ..rules import Rules

NOT_CODED = " |#x"  # a blank, the fill character, the printed blank, and "not applicable"


class UnimarcDraft(Draft):
    __slots__ = (
        "comarc",
        "dialect",
        "expression",
        "gender",
        "spoken",
        "system",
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
        self.transliteration = ""  # 100$a/12
        self.unreal = False  # the name stands for no one real person
        self.expression = False  # 154$a/1
        self.title_language = ""  # the heading's $m

    def coded(self, table: dict[str, str], code: str, tag: str, place: str) -> str:
        """The meaning of a code; "" if nothing is coded, and with a finding if the code is unknown."""
        meaning = table.get(code)
        if meaning is None and code.strip(NOT_CODED):
            self.find("code-unknown", tag, f"{quoted(code)} is not a code for {place}, and is ignored. Correct it.")
        return meaning or ""
