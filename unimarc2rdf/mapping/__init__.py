"""The rules of `mappings/`, merged with the conventions and the user's files, and checked."""

from .loading import Rulebook, load_mapping, load_rulebook
from .schema import Mapping

__all__ = ["Mapping", "Rulebook", "load_mapping", "load_rulebook"]
