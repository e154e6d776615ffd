import io
import re
from functools import cache

import pymarc
import pytest
from support.graphs import convert_files

FILES = [
    "bnf-Conan_Doyle.UTF8",
    "bnf-Entreprenariat.UTF8",
    "bnf-Smalltalk.UTF8",
    "bnf-agents-subjects.xml",
    "idref-collapsed-blanks.xml",
    "idref-deleted.xml",
    "idref.xml",
    "koha-minimal.mrc",
    "koha-roubaix.mrc",
    "lrm-works-expressions.xml",
    "sbn.mrc",
    "sbn.xml",
]


@pytest.fixture(params=FILES)
def name(request):
    """Each ISO 2709 and XML file of UNIMARC."""
    return request.param


@pytest.fixture(scope="session")
def converted(corpus):
    """`converted("sbn.mrc")` is the graph of a real file, made once."""

    @cache
    def graph(*names, profile="rda"):
        return convert_files(*(corpus / "unimarc" / name for name in names), profile=profile, jobs=1)

    return graph


@pytest.fixture(scope="session")
def records(corpus):
    """`records("sbn.mrc")` is the records of a real file as pymarc reads them, by their 001."""

    @cache
    def read(name):
        path = corpus / "unimarc" / name
        if path.suffix == ".xml":
            # pymarc refuses a leader whose blanks were collapsed.
            text = re.sub(rb"(?<=<leader>)[^<]*", lambda leader: leader[0].ljust(24), path.read_bytes())
            found = pymarc.parse_xml_to_array(io.BytesIO(text))
        else:
            found = list(pymarc.MARCReader(path.read_bytes().strip(), force_utf8=True))
        by_number = {record["001"].data.strip(): record for record in found}
        assert len(by_number) == len(found) > 0
        return by_number

    return read
