"""From the bytes of one record to text."""

import codecs
import re
from dataclasses import dataclass

from ...errors import ConfigError
from ...findings import Finding
from . import legacy, plausibility
from .declaration import Declaration
from .iso2022 import SHIFTED
from .tables import UNDEFINED

UTF8 = "utf-8"

# What a copy from a terminal leaves. Without its escape character, the rest would pass for text.
COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}[mK]")

# Characters that legacy bytes hardly ever spell by chance when they are read as UTF-8.
_TELLING = re.compile("[\x80-\u017f\u0300-\u030c\u0386-\u03ce\u0400-\u045f\u05d0-\u06ff\u1e00-\u2122]")
_FIELD_END = re.compile(rb"(\x1e|\n|datafield)")
_SECOND = "\x80-\x9f\xa1-\xaa\xac-\xba\xbc-\xbf€‚ƒ„†‡ˆ‰Š‹ŒŽ‘“•˜™š›œžŸ"
_TWICE = re.compile(
    f"[ÃÅÄ][{_SECOND}]|(?<![A-Z])Ã[\xa0«»]|Â[\xa0«»°]|â€|(?:[ÐÑÎÏ][\xa0«»{_SECOND}]){{2}}"  # UTF-8 read as Latin-1
    "|(?<!\x1f)(?<!\\$)[a-z][ÁÂÃÈ][aeiou]"  # ISO 5426 read as Latin-1
    "|[à-ÿ]{6}"  # Windows-1251 read as Latin-1
    "|├[^\x00-\x7f─]|[A-Za-z][┼─╠][^\x00-\x7f─]|(?:[╨╤].){2}|(?:[ðÐ][─-▓®©ÁÂÀ¢¥Ç-ü]){3}"  # UTF-8 through a console
    "|[a-z]√[©®†´¢ß™¥º∂§°≥±]"  # UTF-8 read as Mac Roman
    "|(?:[РС][^\x00-\x7fА-я]){3}"  # UTF-8 read as Windows-1251
)
_NOT_ASCII = bytes(range(0x80, 0x100))
# What the wrong set makes of an accent or of a small letter.
_MISREAD = re.compile(f"[À-ÞА-Я](?<=[a-zа-я]{{2}}.)|{UNDEFINED}")
# By how much the set that a record declares must read better than the file's, or may read worse once it is confirmed.
_OWN_MARGIN, _OWN_WORDS = 3.0, 30
_SUBFIELD = re.compile(rb"\x1f(.)")


def encoding_name(name: str) -> str | None:
    """The one name of a set that a user gives. None for UTF-16 and UTF-32, which are always told from the bytes."""
    plain = re.sub(r"[\s_:-]", "", name.lower())
    plain = {"ansel": "marc8"}.get(plain, plain)
    if plain in legacy.LIBRARY_SETS:
        return plain
    try:
        found = codecs.lookup(name.strip()).name
        if found.startswith(("utf-16", "utf-32")):
            return None
        sample = bytes(range(0x1D, 0x7F)).replace(b"\\", b"") + b"\\u0041+AGE-~{xn--"
        if sample.decode(found) == sample.decode() and b"\xff".decode(found, "replace"):
            # Files that say Latin-1 use the signs that Windows has added to it.
            return {"iso8859-1": "cp1252", "utf-8-sig": UTF8, "ascii": UTF8}.get(found, found)
    except (LookupError, ValueError):
        pass
    raise ConfigError(
        f"The character set {name!r} is not one that can be read. Try utf-8, iso5426, iso5427, iso5428, iso6937, "
        "marc8, cp1250, cp1251, cp1252, koi8-r or cp866."
    )


def is_legacy(data: bytes) -> bool:
    """Whether a record is in a legacy set, rather than in UTF-8 with or without a few stray bytes."""
    if data.isascii():
        return SHIFTED.search(data) is not None
    text = data.decode(errors="replace")
    stray = text.count(UNDEFINED) - data.count(UNDEFINED.encode())
    sound = len(text) - len(data.translate(None, _NOT_ASCII)) - stray
    if stray > sound:
        return True
    telling = sum(1 for _ in _TELLING.finditer(text)) if stray else 0
    return stray > telling + (sound - telling) / 3


@dataclass(frozen=True, slots=True)
class Charset:
    """How to decode the records of one file.

    `name` is the set of those that are not UTF-8, `mixed` says that others in the file are, and `cyrillic_g0` that
    basic Cyrillic stands in the place of ASCII. Unless `name` is given by the user, a record may be read in the set
    that it declares: `confirmed` are those that others declare rightly, and `doubted` is the one that most declare.
    """

    name: str = UTF8
    mixed: bool = False
    cyrillic_g0: bool = False
    is_given: bool = False
    confirmed: tuple[str, ...] = ()
    doubted: str | None = None

    def decode(self, data: bytes, findings: list[Finding], record: bytes = b"") -> str:
        """`record` is the whole record, if `data` lacks its leader."""
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = self._not_utf8(data, findings, record or data)
        else:
            if text.isascii():
                if self.name in legacy.LIBRARY_SETS and (SHIFTED.search(data) or "&#x" in text):
                    text = legacy.decode(data, self.name)
            # The plain tests spare most records the pattern, which takes as long as all the rest.
            elif any(map(text.__contains__, "ÃÂÐÅÎðåѕ€├┼─╠╨√" if 0xE2 in data else "ÃÂÐÅÎðåѕ")):
                findings += _encoded_twice(text)
        if "\x1b" in text:
            text = _without_escapes(text, findings)
        if UNDEFINED in text:
            findings.append(undecodable(text))
        return text

    def shift_to_g0(self, tag: str, field: bytes) -> bytes:
        """Make explicit a G0 that is not ASCII. It holds for text, but not for codes, numbers and addresses."""
        if not ("200" <= tag < "800" or "810" <= tag < "850"):
            return field
        return _SUBFIELD.sub(lambda found: found[0] + (b"\x1b(B" if found[1] in b"123456789u" else b"\x1b(N"), field)

    def _not_utf8(self, data: bytes, findings: list[Finding], record: bytes) -> str:
        if self.name == UTF8 or not is_legacy(data):
            return data.decode(errors="replace")
        declared = Declaration.of(record)
        name, text = self.name, legacy.decode(data, self.name, declared)
        if (own := declared.encoding) and own != name and self._reads_better(own, data, text, declared):
            message = f"This record was read as {legacy.title(own)}, which it declares, unlike others of the file."
            findings.append(Finding("encoding-mixed", "warning", message))
            name, text = own, legacy.decode(data, own, declared)
        fields = _FIELD_END.split(data) if _TELLING.search(data.decode(errors="ignore")) else []
        if fields and any(map(_is_telling_utf8, fields)):
            message = f"Some fields are in UTF-8, and some in {legacy.title(name)}."
            findings.append(Finding("encoding-mixed", "warning", message))
            return "".join(f.decode() if _is_telling_utf8(f) else legacy.decode(f, name, declared) for f in fields)
        if self.mixed:
            message = f"This record is not in UTF-8 like others of the file, and was read as {legacy.title(name)}."
            findings.append(Finding("encoding-mixed", "warning", message))
        return text

    def _reads_better(self, own: str, data: bytes, text: str, declared: Declaration) -> bool:
        """Whether the record's own set goes before the file's, which gives `text`."""
        if self.is_given or (self.name == legacy.AS_DECLARED and own in legacy.LIBRARY_SETS):
            return False
        # Many files declare one wrong set throughout, and weighing each of their records would be slow.
        if own == self.doubted and not _MISREAD.search(text):
            return False
        words = plausibility.telling_words(data[:100_000])[:_OWN_WORDS]
        ours, theirs = (
            plausibility.cost({legacy.decode(word, name, declared): 1 for word in words}, declared.language)
            for name in (own, self.name)
        )
        return theirs - ours > (-_OWN_MARGIN if own in self.confirmed else _OWN_MARGIN)


def undecodable(text: str) -> Finding:
    message = (
        f"A byte is no character, and stands as {UNDEFINED} in {_around(text, text.index(UNDEFINED))}. "
        "Correct the record, or name the character set with --encoding."
    )
    return Finding("undecodable-byte", "warning", message)


def _without_escapes(text: str, findings: list[Finding]) -> str:
    """Escape sequences in a set that has none. The two for the non-sorting marks mean the same everywhere."""
    if SHIFTED.search(text.encode()):
        message = "The text holds escape sequences of another character set, so a part of it may be garbled."
        findings.append(Finding("encoding-mixed", "warning", message))
    return COLOUR.sub("", text).replace("\x1bH", "\x98").replace("\x1bI", "\x9c")


def _is_telling_utf8(field: bytes) -> bool:
    return not field.isascii() and _TELLING.sub("", field.decode(errors="replace")).isascii()


def _encoded_twice(text: str) -> list[Finding]:
    found = _TWICE.search(text)
    if not found:
        return []
    message = f"The text seems to have been encoded as UTF-8 twice: {_around(text, found.start())}. Export it again."
    return [Finding("encoded-twice", "warning", message)]


def _around(text: str, at: int) -> str:
    boundary = r'\x1f.|[\x00-\x1f<>"]'
    before = re.split(boundary, text[max(0, at - 20) : at])[-1]
    after = re.split(boundary, text[at : at + 20])[0]
    return '"' + "".join(filter(str.isprintable, before + after)).strip() + '"'
