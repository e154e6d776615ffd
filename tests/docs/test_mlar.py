"""The table in docs/mlar.md is true and whole."""

from pathlib import Path

import pytest
from support.graphs import convert, convert_files

ROOT = Path(__file__).parents[2]
PROFILES = ["skos", "rda", "full"]
LINES = (ROOT / "docs" / "mlar.md").read_text(encoding="utf-8").splitlines()
ROWS = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in LINES if line.startswith("|")][2:]


@pytest.fixture(scope="module")
def graphs():
    return {profile: convert_files(ROOT / "examples" / "authorities.txt", profile=profile) for profile in PROFILES}


@pytest.mark.parametrize(("profile", "pattern"), [pytest.param(*row[2:], id=row[0]) for row in ROWS])
def test_the_element_is_in_the_graph_from_its_profile_on(graphs, profile, pattern):
    assert [name for name in PROFILES if graphs[name].has(pattern)] == PROFILES[PROFILES.index(profile) :]


def test_every_mandatory_element_has_its_row(corpus):
    path = corpus.parent / "standards" / "mlar-data-elements.tsv"
    if not path.is_file():
        pytest.skip("needs standards/mlar-data-elements.tsv beside the corpus")
    table = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    names = [row[2] for row in table if row[0] == "M" and row[2] != "Data Element"]
    assert [row[0].lower() for row in ROWS] == [name.split("(")[0].split("/")[0].strip().lower() for name in names]


@pytest.mark.parametrize(
    ("fields", "pattern"),
    [
        ("LDR 00000ny##a2200000###45##\n001 1\n200 #1$aA", ":1 a u2r:ReferenceEntry"),
        ("LDR 00000nz##a2200000###45##\n001 1\n200 #1$aA", ":1 a u2r:ExplanatoryEntry"),
        ("LDR 00000dx##a2200000###45##\n001 1\n200 #1$aA", ':1 owl:deprecated true ; u2r:recordStatus "deleted"'),
        ("001 1\n102 ##$aCA\n210 02$aA", '<1#entity> rdaa:P50350 "CA"'),
        ("001 1\n102 ##$aCA\n220 ##$aA", '<1#entity> rdaa:P50354 "CA"'),
        ("001 1\n102 ##$aCA\n230 ##$aA", ':1 u2r:nationality "CA"'),
        (
            "001 1\n010 ##$a0000000121032683\n200 #1$aA",
            "<1#entity> owl:sameAs <https://isni.org/isni/0000000121032683>",
        ),
    ],
)
def test_the_notes_under_the_table(fields, pattern):
    assert convert(fields, profile="full").has(pattern)
