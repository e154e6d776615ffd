"""The position of a place: a point, or a box."""

import re

from .draft import NO_PLACE, Draft, quoted

# Degrees, minutes and seconds. The last of them may have decimals.
_ANGLE = re.compile(r"([ewns])(\d{3})([0-5]\d(?:[.,]\d+$)?)([0-5]\d(?:[.,]\d+)?|(?<![ewns]\d{5}))", re.ASCII).fullmatch
_DECIMAL = re.compile(r"([ewns+-]?)(\d{1,3}(?:[.,]\d+)?)", re.ASCII).fullmatch


def locate(draft: Draft, texts: list[str], tag: str) -> None:
    """From the west, east, north and south limits."""
    if not any(texts):
        return
    if "latitude" not in draft.attributes:
        if draft.attributes:
            draft.withhold("", NO_PLACE)
        return
    texts = [texts[0], texts[1] or texts[0], texts[2], texts[3] or texts[2]]
    try:
        west, east, north, south = map(_degrees, texts, ("ew", "ew", "ns", "ns"))
        if float(north) < float(south):
            raise ValueError
    except ValueError:
        message = f"{quoted(' '.join(texts))} are not valid coordinates, and are left out. Correct them."
        draft.find("coordinates-invalid", tag, message)
        return
    if any(term == draft.attributes["latitude"] for term, _ in draft.authority.attributes) or draft.authority.box:
        message = "A place has one position in the graph, so these further coordinates are left out."
        draft.find("coordinates-repeated", tag, message, "info")
    elif west == east and north == south:
        draft.attribute("latitude", (north, "xsd:decimal"))
        draft.attribute("longitude", (west, "xsd:decimal"))
    else:
        # A box across the 180th meridian is two boxes, or it would cover the rest of the world.
        sides = [(west, east)] if float(west) <= float(east) else [(west, "180"), ("-180", east)]
        rings = [f"(({w} {south}, {e} {south}, {e} {north}, {w} {north}, {w} {south}))" for w, e in sides]
        draft.authority.box = f"POLYGON{rings[0]}" if len(rings) == 1 else f"MULTIPOLYGON({', '.join(rings)})"


def _degrees(text: str, hemispheres: str) -> str:
    if match := _ANGLE(text.lower()):
        degrees = int(match[2]) + float(match[3].replace(",", ".")) / 60 + float(match[4].replace(",", ".") or 0) / 3600
    elif match := _DECIMAL(text.lower()):
        degrees = float(match[2].replace(",", "."))
    if not match or match[1] not in (*hemispheres, "", "+", "-") or degrees > (180 if hemispheres == "ew" else 90):
        raise ValueError
    sign = "-" if match[1] in ("w", "s", "-") and round(degrees, 6) else ""
    return sign + f"{degrees:.6f}".rstrip("0").rstrip(".")
