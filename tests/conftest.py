import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

pytest_plugins = ["support.browser"]

# A shell ignores Ctrl-C in its background jobs, and the programs that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).resolve().parent.parent


def _missing(what):
    """A user's machine may lack an outside part; CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real files."""
    folder = Path(os.environ.get("UNIMARC2RDF_CORPUS") or ROOT.parent / "shared" / "corpus")
    if not (folder / "unimarc").is_dir():
        _missing("the corpus of real files: set UNIMARC2RDF_CORPUS to its folder")
    return folder


@pytest.fixture(scope="session")
def program():
    """`program("yaz-iconv")` is the path of an outside program."""
    return lambda name: shutil.which(name) or _missing(f"the program {name}")
