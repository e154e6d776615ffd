"""Publish library authority files as linked data.

The names in `__all__` are the public API. Each is imported when it is first used, so that the command starts fast.
"""

from importlib import import_module

from .errors import ConfigError, Error, InputError, OutputError, StoreError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .checking import check
    from .checks.survey import CheckSummary
    from .codec import Field, Record, read
    from .conversion import convert, to_graph
    from .findings import Finding
    from .pushing import PushSummary, push
    from .summary import Summary

_MODULES = {
    "CheckSummary": "checks.survey",
    "Field": "codec",
    "Finding": "findings",
    "PushSummary": "pushing",
    "Record": "codec",
    "Summary": "summary",
    "check": "checking",
    "convert": "conversion",
    "push": "pushing",
    "read": "codec",
    "to_graph": "conversion",
}

__all__ = [
    "CheckSummary",
    "ConfigError",
    "Error",
    "Field",
    "Finding",
    "InputError",
    "OutputError",
    "PushSummary",
    "Record",
    "StoreError",
    "Summary",
    "check",
    "convert",
    "push",
    "read",
    "to_graph",
]


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
