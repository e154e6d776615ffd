"""Where `mappings/` and `ontology/` are: inside an installed wheel, or at the top of the repository."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

MAPPINGS = _ROOT / "mappings"
ONTOLOGY = _ROOT / "ontology"
