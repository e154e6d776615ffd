"""Publish library authority files as linked data.

The names in `__all__` are the public API. Each is imported when it is first used, so that the command starts fast.
"""

from importlib import import_module

from .errors import ConfigError, Error, InputError, OutputError, StoreError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .api.check import check
    from .api.convert import convert, to_graph
    from .api.explain import explain
    from .api.harvest import harvest
    from .api.push import push
    from .checks.survey import CheckSummary
    from .codec import Field, Record, read
    from .findings import Finding
    from .mirror.summary import HarvestSummary
    from .output.summary import Summary
    from .run.explaining import Explanation
    from .stores.embedded import open_snapshot
    from .stores.job import PushSummary

_MODULES = {
    "CheckSummary": "checks.survey",
    "Explanation": "run.explaining",
    "Field": "codec",
    "Finding": "findings",
    "HarvestSummary": "mirror.summary",
    "PushSummary": "stores.job",
    "Record": "codec",
    "Summary": "output.summary",
    "check": "api.check",
    "convert": "api.convert",
    "explain": "api.explain",
    "harvest": "api.harvest",
    "open_snapshot": "stores.embedded",
    "push": "api.push",
    "read": "codec",
    "to_graph": "api.convert",
}

__all__ = [
    "CheckSummary",
    "ConfigError",
    "Error",
    "Explanation",
    "Field",
    "Finding",
    "HarvestSummary",
    "InputError",
    "OutputError",
    "PushSummary",
    "Record",
    "StoreError",
    "Summary",
    "check",
    "convert",
    "explain",
    "harvest",
    "open_snapshot",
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
