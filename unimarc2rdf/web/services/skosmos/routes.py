"""Which answer a path under rest/v1/ gets."""

from collections.abc import Callable
from functools import partial

from starlette.responses import Response

from ...paths import REST
from ...refusal import Refusal
from ...visit import Visit
from . import concepts, data, searching, vocabulary
from .answers import VOCABULARY

_Routes = dict[str, Callable[[Visit], Response]]
_OF_BOTH: _Routes = {"search": searching.search, "label": concepts.label, "types": vocabulary.types}
_GLOBAL: _Routes = {"vocabularies": vocabulary.vocabularies, **_OF_BOTH, "data": data.data}
_OF_VOCABULARY: _Routes = {
    "": vocabulary.description,
    **_OF_BOTH,
    "data": data.data_or_download,
    "lookup": searching.lookup,
    "topConcepts": concepts.top_concepts,
    **{name: partial(concepts.direct, name=name) for name in ("broader", "narrower", "related")},
    **{name + "Transitive": partial(concepts.transitive, name=name) for name in ("broader", "narrower")},
}


def answer(visit: Visit, tool: str) -> Response:
    first, slash, rest = tool.removeprefix(REST).partition("/")
    if first != VOCABULARY and slash:
        raise Refusal(404, "no-such-vocabulary", VOCABULARY)
    routes, name = (_OF_VOCABULARY, rest) if first == VOCABULARY else (_GLOBAL, first)
    if name not in routes:
        offered = [*_GLOBAL, *(f"{VOCABULARY}/{name}" for name in _OF_VOCABULARY)]
        raise Refusal(404, "no-such-route", ", ".join(offered))
    return routes[name](visit)
