import pytest
from support.graphs import convert


@pytest.fixture
def written():
    """`written("p", fields)` is a record of that type in the line form. Its number at the BnF is 1000000n."""

    def write(type, fields, n=1, leader="c0#a", **positions):
        general = list("010125020304".ljust(65, "#"))
        for place, text in positions.items():  # at27="-0106" puts that text at 008/27
            general[int(place[2:]) : int(place[2:]) + len(text)] = text
        return f"LDR 00000{leader}{type}2200000###45##\n001 FRBNF1000000{n}X\n008 {''.join(general)}\n{fields}\n\n"

    return write


@pytest.fixture
def intermarc(written):
    """Converts one such record, whose concept is `:FRBNF10000001X`."""

    def run(type, fields, **more):
        options = {key: more.pop(key) for key in ("profile", "include_private", "marc") if key in more}
        return convert(written(type, fields, **more), language=None, **options)

    return run
