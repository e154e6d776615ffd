from types import SimpleNamespace

import pytest

from unimarc2rdf.codec import read


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """`load(content)` reads bytes or text as a file, and gives its records, their numbers and the findings."""
    folder = tmp_path_factory.mktemp("codec")

    def load(content, name="input", **options):
        path = folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        findings = []
        records = list(read(path, on_finding=findings.append, **options))
        return SimpleNamespace(
            records=records,
            fields=[list(map(tuple, record)) for record in records],
            ids=[record["001"].content for record in records if "001" in record],
            findings=findings,
            codes=[finding.code for finding in findings],
            messages=" ".join(finding.message for finding in findings),
        )

    return load
