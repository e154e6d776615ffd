"""How much a reading of some bytes looks like language.

A cost is roughly the negative logarithm of a probability, so costs add up, and a difference of 5 is odds of 150 to 1.
Libraries that detect encodings know neither ISO 5426 nor MARC-8, and want more text than a few headings.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from functools import cache

from .tables import UNDEFINED

# The letters beyond ASCII, the commonest first, by the code that a record has for its language of cataloguing.
_ALPHABETS = {
    "fre": "éèàçêôîâëïûùœü",
    "ita": "àèòùìé",
    "por": "ãçáéíóêõúâôà",
    "spa": "óíáéñúü",
    "cat": "àóíéèòçúïü",
    "ger": "üäöß",
    "swe": "äöåé",
    "dan": "øåæé",
    "ice": "ðíáóþæöúéý",
    "alb": "ëç",
    "est": "äõüöšž",
    "cze": "íáéěýřčžšůúňťďó",
    "slo": "áíýčéžšúľťóňôäďĺŕ",
    "slv": "čšžćđ",
    "hrv": "ćčšžđ",
    "pol": "łęąóżśćńź",
    "hun": "éáöóőíüúű",
    "rum": "ăşţîâșț",
    "tur": "ıüşçğöİâî",
    "lit": "ėšųįžūąčę",
    "lav": "āēīšūņļžķģč",
    "vie": "đàáôưạảếâêệộơốấờớủềợịậầóìíểựúăắởứồữọổãụù",
    "rus": "оаеинтрслвкмдпуяыгбзчйьхжшюцщфэёъ",
    "ukr": "оаниівретсклудмпязьгбчйхцїжюшєщфґ",
    "bel": "аніыреклсвтудмяопзўгчбцьйшхэжюёф",
    "bul": "аиеонтрсвлкдпмзъягубчцйжщфхшюь",
    "srp": "аиоенрстјвукдлмпзгбчшћцхжњљфђџѓќѕ",
    "kaz": "аеыінтрлдсмқкоғбужзшиұпйңгөүәвяхфцьчэюһщъё",
    "gre": "αοιετνρσκηςπλμυίάόέγδωήχύθφώβξζψϊΐϋ",
    "ara": "اليمونرتبةعدسفهكقأحجشطصىخإزضغثذئءظؤآ",
    "heb": "יוהלארמתבנשדעקחכסםפגטןצזךףץ",
}
# An authority file has names from everywhere, so a letter of another language costs by how often the world uses it.
_FOREIGN = dict.fromkeys("éáíóüöäèñçã", 4.5) | dict.fromkeys("àâåæêëîïôøúßčšžćłāīū", 5.5)
ASCII_COST = 1.5
_SELDOM, _RARE, _SIGN, _IMPOSSIBLE = 7.5, 9.0, 9.0, 16.0
_COMMON_SIGNS = dict.fromkeys("’«»–—“”„‘…°\xa0№\x98\x9c،，。、", 4.0) | dict.fromkeys("§©·ºªʻʼʹ£€¿¡´", 6.5)
_EVERYDAY = [
    ("gb2312", b"\xb0", b"\xd8"),
    ("euc_jp", b"\xa4", b"\xd0"),
    ("euc_kr", b"\xb0", b"\xc9"),
    ("big5", b"\xa4", b"\xc7"),
]
_OTHER = "\u0370-\u06ff\u3040-\ud7a3"
_ACCENTED = "À-ÖØ-öø-\u024f"
_LETTER = r"[^\W\d_]"
# Patterns that wrong readings are full of, and what each occurrence costs.
_ODDITIES = [
    (re.compile(f"[A-Za-z](?=[{_OTHER}])|[{_OTHER}](?=[A-Za-z])"), 6.0),
    (re.compile("(?i)[бвгджзклмнпрстфхцчшщ]{4}|(?<![a-z])[ĺľŕ][b-df-hj-np-tv-z]|ñ[b-df-hj-np-tv-z]"), 3.0),
    (re.compile(f"(?<=[{_ACCENTED}]{{2}})[{_ACCENTED}]"), 3.0),
    (re.compile(f"(?<={_LETTER})[^\\w\\x00-\\x7f’‘´·–—\xa0\x98\x9c\u0300-\u036f{UNDEFINED}](?={_LETTER})"), 5.0),
    (re.compile(r"(?i)[èì][aeiou]|\b[èìù][a-z]{3}|ç[eiy]\b|[ćč][bcdfgjpqsxz]|ς\w|σ\b|\b[ъыь]|[аеиоуыэюя][ъыь]"), 2.5),
]
_WORD = re.compile(rb"(?:[^\x00-\x40\x7f]|(?<=[\x80-\xff])@){1,60}")  # @ may be the second byte of a character
_SHIFTED_TEXT = re.compile(rb"[^\x1d-\x1f\n]{1,300}")
_DAGGER = re.compile(rb"(?m)^\d{3}[ \t\d#_]{1,8}\x87")  # the delimiter ‡ as Windows has it


def cost(words: Mapping[str, float], language: str = "") -> float:
    """The cost of words with their weights, in the language that suits them best. `language` is a little favoured."""
    characters: dict[str, float] = Counter()  # type: ignore[assignment]
    total = 0.0
    for word, weight in words.items():
        word = unicodedata.normalize("NFC", word)
        total += weight * _shape_cost(word)
        for character in word:
            if not " " <= character <= "~":
                characters[character] += weight
            else:  # not free: one reading may need a letter less than another, or turn a byte into punctuation
                total += weight * (ASCII_COST if character.isalpha() or character == " " else _SIGN)
    return total + min(
        (0 if code == language else 3) + sum(n * costs.get(c, _stranger_cost(c)) for c, n in characters.items())
        for code, costs in _letter_costs().items()
    )


def telling_words(data: bytes) -> list[bytes]:
    """The words that tell one set from another. A shift holds beyond a word, so then whole subfields are taken."""
    if b"\x1b" in data or b"\x0e" in data:
        parts = _SHIFTED_TEXT.findall(re.sub(rb"\x1f.", b"\x1f", data))
        return [part for part in parts if not part.isascii() or b"\x1b" in part or b"\x0e" in part]
    delimiter = rb"\x87." if _DAGGER.search(data) else rb"(?:\x1f|\$\$?)[!-~]"
    text = re.sub(delimiter, b" ", data)
    # An accent of ISO 5426 may also stand before a blank or a digit, but not often enough to matter.
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _shape_cost(word: str) -> float:
    total = sum(price * len(pattern.findall(word)) for pattern, price in _ODDITIES)
    for before, letter, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if letter.isupper() and not (before + letter).isascii():
            # A capital inside a word is an accent of ISO 5426 read as a letter, or KOI8-R taken for Windows-1251.
            total += 6 if before.islower() else 0 if not before.isupper() else 5 if after.islower() else 0.7
    return total + (0.7 if word[:1].islower() else 0)  # headings are mostly names


@cache
def _letter_costs() -> dict[str, dict[str, float]]:
    costs = {}
    for code, letters in _ALPHABETS.items():
        weights = [math.exp(-4 * rank / max(len(letters), 10)) for rank in range(len(letters))]
        lower = {letter: -math.log(weight / sum(weights)) for letter, weight in zip(letters, weights, strict=True)}
        # A Latin letter with an accent is itself a surprise among plain ones, and the more so as a capital.
        extra = 1.5 if letters[0] < "\u0250" else 0
        costs[code] = {letter.upper(): price + extra for letter, price in lower.items()} | lower
    return costs


@cache
def _stranger_cost(character: str) -> float:
    category = unicodedata.category(character)
    if character in _COMMON_SIGNS:
        return _COMMON_SIGNS[character]
    if character == UNDEFINED or category[0] == "C":
        return _IMPOSSIBLE
    if "\u3040" <= character <= "\ud7a3":  # two bytes each; the national sets list their everyday characters first
        is_everyday = any(first <= character.encode(name, "ignore") < end for name, first, end in _EVERYDAY)
        return 7.0 if is_everyday else _IMPOSSIBLE
    if any(character in costs for costs in _letter_costs().values()):
        return _FOREIGN.get(character.lower(), _SELDOM) + character.isupper()
    return _RARE if category[0] == "L" else _SIGN + 3 if category[0] == "M" else _SIGN
