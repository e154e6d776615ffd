"""The graphic sets of the library standards, by the final byte of the escape sequence that designates each."""

from functools import cache

IRV, ASCII, ANSEL, EACC = "@", "B", "E", "1"
LATIN, CYRILLIC, EXTENDED_CYRILLIC, GREEK, TELETEX = "P", "N", "Q", "S", "R"

UNDEFINED = "\ufffd"
# The non-sorting marks of ISO 6630, its marks for subscripts and superscripts, and the joiners of MARC-8.
CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8B: "\x8b", 0x8C: "\x8c", 0x8D: "\u200d", 0x8E: "\u200c"}
# Not in ISO 6630, but what systems that hold Unicode leave in their exports.
CONTROLS |= {0x98: "\x98", 0x9C: "\x9c"}

# A row for each column of the code table, from A0 to F0. `_` is an empty position.
_ROWS = {
    LATIN: (  # ISO 5426
        "_¡„£$¥†§′‘“«♭©℗®",
        "ʻʼ‚___‡·″’”»♯ʹʺ¿",
        "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
        "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d_\ufe22\ufe21\ufe23",
        "_ÆĐ___Ĳ_ŁØŒ_Þ___",
        "_æđð_ıĳ_łøœßþ___",
    ),
    TELETEX: (  # ISO 6937, with the positions A4, A6, C9 and CC of its first edition
        "\xa0¡¢£$¥#§¤‘“«←↑→↓",
        "°±²³×µ¶·÷’”»¼½¾¿",
        "_\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0327\u0332\u030b\u0328\u030c",
        "—¹®©™♪¬¦____⅛⅜⅝⅞",
        "\u2126ÆĐªĦ_ĲĿŁØŒºÞŦŊŉ",
        "ĸæđðħıĳŀłøœßþŧŋ\xad",
    ),
}


@cache
def graphic_set(final: str) -> str:
    """The 96 characters of a set, from position 20 (or A0). All are UNDEFINED in a set that is not known."""
    if final in (IRV, ASCII):
        return "".join(map(chr, range(0x20, 0x80)))
    if final in _ROWS:
        return "".join(_ROWS[final]).replace("_", UNDEFINED)
    # MARC-8 took its Cyrillic and Greek from ISO registration 37, ISO 5427 and ISO 5428, final bytes and all.
    known = {code & 0x7F: character for code, character in marc8_set(final).items() if code < 0x100}
    return "".join(known.get(code, UNDEFINED) for code in range(0x20, 0x80))


@cache
def marc8_set(final: str) -> dict[int, str]:
    from pymarc.marc8_mapping import CODESETS, ODD_MAP  # slow to import, and most files are UTF-8

    known = {code: chr(point) for code, (point, _) in CODESETS.get(ord(final), {}).items()}
    return known | {code: chr(point) for code, point in ODD_MAP.items()} if final == EACC else known
