"""Authorities to triples, by profile, and triples to text."""

from .graph import Node, Unit
from .profile import Describer

__all__ = ["Describer", "Node", "Unit"]
