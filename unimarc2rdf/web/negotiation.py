"""Chooses among what is offered by the headers Accept and Accept-Language (RFC 9110, section 12)."""

from collections.abc import Iterable

# What clients ask for when they can read another of our types.
_ALSO_CALLED = {
    "text/html": ("application/xhtml+xml",),
    "text/turtle": ("application/x-turtle", "application/turtle", "text/n3"),
    "application/ld+json": ("application/json",),
    "application/n-triples": ("text/plain",),
    "application/rdf+xml": ("application/xml", "text/xml"),
    "application/sparql-results+json": ("application/json",),
    "application/sparql-results+xml": ("application/xml", "text/xml"),
}


def _weights(header: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in header.lower().split(","):
        name, *parameters = (piece.strip() for piece in item.split(";"))
        try:
            weight = next((float(one[2:]) for one in parameters if one.startswith("q=")), 1)
        except ValueError:
            continue
        if name and 0 <= weight <= 1:
            weights[name] = max(weight, weights.get(name, 0))
    return weights


def media_type(header: str, offered: Iterable[str]) -> str:
    """The type that the client likes best, the first offered of equals; "" if it accepts none."""
    weights = _weights(header) or {"*/*": 1}

    def liking(offer: str) -> tuple[float, int]:
        names = (offer, *_ALSO_CALLED.get(offer, ()), offer.split("/")[0] + "/*", "*/*")
        name = next((name for name in names if name in weights), "")
        return weights.get(name, 0), 2 if name == offer else 0 if "*" in name else 1

    best = max(offered, key=liking)
    return best if liking(best)[0] else ""


def language(header: str, offered: tuple[str, ...]) -> str:
    """The first language offered stands in when the reader knows none of them."""
    wanted = sorted(_weights(header).items(), key=lambda item: -item[1])
    for tag in (tag for tag, weight in wanted if weight):
        code = tag.split("-")[0]
        if fitting := [one for one in offered if one.split("-")[0] == code]:
            return min(fitting, key=lambda one: (one != tag, one != code))
    return offered[0]
