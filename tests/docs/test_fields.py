"""The generated pages are current, and every field of UNIMARC has its row."""

import re
import runpy
from pathlib import Path

import pytest

from unimarc2rdf.mapping import load_mapping

PAGES = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "generate.py"))["pages"]()
MAPPING = load_mapping()

# The tags that each edition defines or adds.
EDITIONS = {
    1991: """001 005 015 100 150 152 154 160 200 210 215 220 230 235 240 245 250 300 305 310 320 330
        400 410 415 420 430 440 445 450 500 510 515 520 530 540 545 550 675 676 680 686
        700 710 715 720 730 740 745 750 801 810 815 820 825 830 835""",
    2001: "035 101 102 106 120 123 216 260 280 340 356 416 460 480 516 560 580 716 760 780 836 856 886",
    2009: "003 036 050 051 052 061 217 243 341 417 443 640 717 743",
}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_table_is_current(path):
    assert path.read_text(encoding="utf-8") == PAGES[path], "run: python docs/generate.py"


@pytest.mark.parametrize("path", [path for path in PAGES if path.name.startswith("fields")], ids=lambda path: path.name)
def test_the_table_names_only_terms_and_attributes_that_exist(path):
    assert set(re.findall(r"`(\w+:\w+)`", PAGES[path])) - set(MAPPING.keys) == set()
    attributes = {name for entity in MAPPING.entities.values() for name in entity.attributes}
    assert set(re.findall(r"\*([\w-]+)\*", PAGES[path])) - attributes == {"concept", "entity"}


@pytest.mark.parametrize("edition", EDITIONS)
def test_every_field_of_the_edition_has_a_row_of_its_own(edition):
    assert set(EDITIONS[edition].split()) - set(MAPPING.unimarc.fields) == set()


@pytest.mark.parametrize("name", MAPPING.dialects)
def test_every_row_has_a_name_and_one_that_is_left_out_a_reason(name):
    rows = MAPPING.dialects[name].fields
    assert [tag for tag, rule in rows.items() if not rule.name or (rule.use == "none" and not rule.reason)] == []
