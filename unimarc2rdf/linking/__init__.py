"""Finds the target of every tracing through an index on disk, and keeps SKOS whole."""

from .attaching import Context, attach
from .index import Index
from .rows import Rows, heading_key

__all__ = ["Context", "Index", "Rows", "attach", "heading_key"]
