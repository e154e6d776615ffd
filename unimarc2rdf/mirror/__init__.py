"""The mirror: a folder with the current record for each 001. `harvest` writes it, and other commands read it."""

from .folder import CACHE, is_mirror
from .reading import Changes, Reader, as_text, batches, open_mirror, total_size

__all__ = ["CACHE", "Changes", "Reader", "as_text", "batches", "is_mirror", "open_mirror", "total_size"]
