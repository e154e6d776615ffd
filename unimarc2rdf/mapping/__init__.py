"""The rules of `mappings/`, merged with the user's and checked."""

from .loading import load_mapping
from .schema import Mapping

__all__ = ["Mapping", "load_mapping"]
