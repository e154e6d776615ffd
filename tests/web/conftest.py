from pathlib import Path

import pytest
from support.site import serving


@pytest.fixture(scope="session")
def records():
    return Path(__file__).with_name("records.txt").read_text("utf-8")


@pytest.fixture(scope="session")
def site(records):
    with serving("--query-rows", 100, records=records) as server:
        yield server
