"""The words of a text as search compares them: without case, accents or punctuation, in any script."""

import re
import unicodedata

import regex

# Letters that Unicode does not take apart, and spellings of one letter that keyboards and catalogues mix.
_ALIKE = str.maketrans(
    dict(zip("øłđðħıŧةىیکךםןףץ", "olddhitهييكכמנפצ", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("’‘`ʹʺʻʼʾʿ", "'")
    | {chr(katakana): chr(katakana - 0x60) for katakana in range(0x30A1, 0x30F7)}
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
)
# The vowel signs of Indic scripts and the voicing marks of kana are no accents, and stay.
_ACCENTS = regex.compile(r"[[\p{Inherited}\p{Cf}\u0640[\p{Hebrew}&&\p{Mn}]]--[\u3099\u309a]]", regex.V1)
# These scripts put no blank between words, so each of their letters counts as the beginning of one.
_UNSPACED = r"[[\p{Han}\p{Hiragana}\p{Katakana}ー\p{Hangul}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]&&[\p{L}\p{M}\p{N}]]"
_SPACED = rf"[[\p{{L}}\p{{M}}\p{{N}}]--{_UNSPACED}]+"
_ASCII_WORDS = re.compile(r"[a-z0-9]+(?:[+#]+(?!\w))?").findall
_ANY_WORDS = regex.compile(rf"{_UNSPACED}|{_SPACED}(?:[+#]+(?!\w))?", regex.V1).findall  # C, C++ and C# differ
_RUNS = regex.compile(rf"{_UNSPACED}+|{_SPACED}(?:[+#]+(?!\w))?", regex.V1).findall
is_unspaced = regex.compile(_UNSPACED, regex.V1).match
_is_han = regex.compile(r"\p{Han}").match
_BRACKETED = regex.compile(r"\([^()]*\)|<[^<>]*>|（[^（）]*）")
_ARABIC_ARTICLE = "ال"


def _folded(text: str) -> str:
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold()))
        return unicodedata.normalize("NFC", text).translate(_ALIKE)
    return text.lower()


def _words(folded: str) -> list[str]:
    return _ASCII_WORDS(folded) if folded.isascii() else _ANY_WORDS(folded)  # the same, but much quicker


def key(text: str) -> str:
    """The words in their order."""
    return " ".join(_words(_folded(text)))


def filing(text: str) -> str:
    """What headings are sorted by: word by word, and every King, Stephen before King-Hall."""
    return "\t".join(filter(None, map(key, text.replace("(", ",").split(","))))


def unqualified(text: str) -> str:
    """The text without what stands in brackets, unless that is all of it."""
    return _BRACKETED.sub(" ", text).strip() or text


def name(text: str) -> str:
    """What "Sand, George (1804-1876)" and "George Sand" share: the words without qualifiers, years or order."""
    words = [word for word in _words(_folded(unqualified(text))) if not (word.isdecimal() and len(word) > 2)]
    return " ".join(sorted(words, key=lambda word: "" if is_unspaced(word) else word))


def indexed(text: str) -> str:
    """The key, and other beginnings by which its words are sought: O'Brien as one word, a name without its article."""
    folded = _folded(text)
    words = _words(folded)
    if "'" in folded:
        words += [word for word in _words(folded.replace("'", "")) if word not in words]
    if _ARABIC_ARTICLE in folded:
        words += [word[2:] for word in words if word.startswith(_ARABIC_ARTICLE) and len(word) > 3]
    return " ".join(words)


def sought(query: str) -> list[str]:
    """The pieces of a query, each of which must begin at a word of `indexed`."""
    return list(dict.fromkeys(" ".join(run) if is_unspaced(run) else run for run in _RUNS(_folded(query))))


def holds(text: str, pieces: list[str]) -> bool:
    words = " " + indexed(text)
    return all(" " + piece in words for piece in pieces)


def spelt(query: str, texts: list[str]) -> str:
    """A query of folded words, with each as the first of the texts that has it writes it."""
    spellings = {_folded(word): word for text in reversed(texts) for word in _RUNS(text)}
    return " ".join(spellings.get(word, word) for word in query.split())


def initial(key: str) -> str:
    """The letter that a key is filed under. All Han characters share one, and so does what begins with no letter."""
    first = key[:1]
    if not first.isalpha():
        return "#"
    if _is_han(first):
        return "漢"
    letter = unicodedata.normalize("NFD", first)[0]
    if "\u1100" <= letter <= "\u1112":  # a Hangul consonant, shown as its first syllable
        return unicodedata.normalize("NFC", letter + "\u1161")
    return letter.upper() if letter.upper() == letter.title() else letter  # Georgian has no initial capitals


def direction(text: str) -> str:
    """That of most of its letters. A qualifier in the cataloguer's language does not count."""
    if text.isascii():
        return "ltr"
    classes = [unicodedata.bidirectional(character) for character in unqualified(text)]
    return "rtl" if classes.count("R") + classes.count("AL") > classes.count("L") else "ltr"
