import textwrap

import pytest
from support.graphs import convert


@pytest.fixture
def marc21():
    """`marc21(a, b)` converts records that are given by their fields. They are numbered from 1, and kept in English."""

    def run(*records, leader="00000nz##a2200000n##4500", **options):
        texts = [
            f"LDR {leader}\n001 {number}\n"
            + ("" if "040 " in fields else "040 ##$beng\n")
            + textwrap.dedent(fields).strip()
            for number, fields in enumerate(records, 1)
        ]
        return convert("\n\n".join(texts), **{"language": None, **options})

    return run
