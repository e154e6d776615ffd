"""The report as one HTML page that needs nothing else: no script, no font and no picture."""

from typing import BinaryIO

from ..mlar import ELEMENTS
from . import overview
from .overview import Outcome

LINES_OF_A_KIND = 100
EXAMPLES_OF_A_LINE = 10


def write_page(file: BinaryIO, outcome: Outcome) -> None:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["thousands"] = "{:,}".format
    page = environment.get_template("report.html").render(
        summary=outcome.summary,
        title=overview.title(outcome),
        sections=overview.sections(outcome, LINES_OF_A_KIND, EXAMPLES_OF_A_LINE),
        elements=ELEMENTS,
        overview=overview,
    )
    file.write(page.encode() + b"\n")
