import pytest
from support.catalogues import export

import unimarc2rdf


@pytest.fixture
def mirror(tmp_path):
    return tmp_path / "mirror"


@pytest.fixture
def load(mirror, tmp_path):
    """Harvests one file for each list of records."""

    def load(*files, **options):
        paths = [export(tmp_path / f"{at}.xml", records) for at, records in enumerate(files)]
        return unimarc2rdf.harvest(paths, mirror=mirror, **options)

    return load
