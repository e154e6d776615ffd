"""A run over one mirror that does again only what has changed since the run whose cache it has."""

from .cached import CachedRun
from .file import CacheFile, cache_key

__all__ = ["CacheFile", "CachedRun", "cache_key"]
