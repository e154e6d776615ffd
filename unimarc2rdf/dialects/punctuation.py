"""Puts the subfields of a heading together as a catalogue displays them."""

import re

from ..mapping.schema import Pattern

Subfields = list[tuple[str, str]]

_BRACKETED = re.compile(r"\([^()]*\)|<[^<>]*>|\[[^][]*\]|（[^（）]*）")
_QUALIFIER = re.compile(r"\([^()]*\)|<[^<>]*>|（[^（）]*）")
has_word = re.compile(r"[^\W\d_X]{2}").search  # the X of 18XX is no word

# The label; the name itself, without qualifiers or bracketed text; and all that the cataloguer added to the name.
Display = tuple[str, str, str]


def compose(subfields: Subfields, pattern: Pattern, order: str = "") -> Display:
    """The display of clean, non-empty subfields. `order` lists their codes in the order of display."""
    parts, other_parts = pattern.parts, pattern.other_parts
    if plain := _plain(subfields, parts, order) if not other_parts else None:
        return plain
    base = qualifiers = before = ""
    pieces: list[tuple[int, int, str | None, str]] = []  # its place in the order, and in the field; its mark; its text
    for code, text in subfields:
        mark = parts.get(code) or (other_parts if other_parts and code not in pattern.qualifiers else None)
        if mark is None and pieces:
            qualifiers += " " + text
        else:
            base += " " + text
        if before and _punctuated(before, text, mark is None):
            before = join(before, " ", text)
            pieces[-1] = (*pieces[-1][:3], before)
        else:
            before = text
            pieces.append((order.index(code) if code in order else len(order), len(pieces), mark, text))
    pieces.sort()
    label = bracket = ""
    for _, _, mark, text in pieces:
        if not label:
            label = text
        elif mark is None and text[0] in "(（<" and text[-1] in ")）>":  # it began the field, in its own bracket
            label, bracket = f"{label} ({bracket}) {text}" if bracket else f"{label} {text}", ""
        elif mark is None:
            bracket = f"{bracket} ; {text}" if bracket else text
        else:
            label, bracket = join(f"{label} ({bracket})" if bracket else label, mark, text), ""
    if bracket:
        label = f"{label} ({bracket.rstrip(',;: ')})"
    return described(label, base, qualifiers)


def _plain(subfields: Subfields, parts: dict[str, str], order: str) -> Display | None:
    """The same as `compose`, sooner, for the commonest headings: $a, perhaps $b, and perhaps one qualifier."""
    if not 1 < len(subfields) < 4 or subfields[0][0] != "a" or "a" not in parts or order[:2] not in ("", "ab"):
        return None
    label = base = subfields[0][1]
    qualifiers = ""
    for code, text in subfields[1:]:
        if qualifiers or label[-1] in ",;:،." or not text[0].isalnum() or text[-1] in ",;:)":
            return None
        if code not in parts:
            label, qualifiers = f"{label} ({text})", " " + text
        elif code == "b" and parts["b"]:
            label, base = label + parts["b"] + text, f"{base} {text}"
        else:
            return None
    return described(label, " " + base, qualifiers)


def described(label: str, base: str, qualifiers: str) -> Display:
    """A display whose bracketed text counts as a qualifier, and not as part of the name."""
    if "(" in base or "<" in base or "[" in base or "（" in base:
        qualifiers += " ".join(_QUALIFIER.findall(base))
        base = _BRACKETED.sub("", base)
    return label, base, qualifiers


def _punctuated(before: str, text: str, qualifier: bool) -> bool:
    """Whether the data bring their own punctuation between two subfields."""
    first = text[0]
    return (
        before[-1] in ",;:،"
        or first in ",;:،"
        or (first == "." and text[1:2] != ".")  # the dots of "....-1995" are an unknown date
        or (qualifier and (first in "(<（" or (text[-1] == ")" and before.count("(") > before.count(")"))))
    )


def join(before: str, mark: str, text: str) -> str:
    """Two texts with a mark between them, unless they bring their own. A full stop is never doubled."""
    if not before or not text:
        return before or text
    first, last = text[0], before[-1]
    if first in ",،" or (first == "." and text[1:2] != "."):
        return before + (text[1:] if first == last else text)
    if first in ";:":
        return before + text[1:] if first == last else f"{before} {text}"
    if last in ",;:،" or (last == "." == mark[0]):
        return f"{before} {text}"
    return before + mark + text
