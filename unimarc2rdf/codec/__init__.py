"""Bytes to records and back: containers, ISO 2709, XML, text forms, JSON and character sets."""

from .batch import Batch, Entry
from .containers import total_size
from .reading import batches, read
from .record import DELIMITER, Field, Record

__all__ = ["DELIMITER", "Batch", "Entry", "Field", "Record", "batches", "read", "total_size"]
