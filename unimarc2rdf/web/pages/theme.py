"""The languages of the interface, and what a library adds by files: languages, styles and a logo."""

import re
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple

from babel import Locale, UnknownLocaleError

from ...errors import ConfigError
from ...settings.tomlfile import nearest, read_toml
from ..graph import cased

_OURS = Path(__file__).with_name("languages")
_IMAGES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".webp": "image/webp",
}
_TAG = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{2,8})*").fullmatch


class Language(NamedTuple):
    tag: str
    locale: Locale
    texts: dict[str, str]
    terms: dict[str, str]  # names of classes and properties, which go before those in ontology/


class Theme:
    def __init__(self, folder: str | None = None) -> None:
        self._english = read_toml(_OURS / "en.toml")
        self.languages: dict[str, Language] = {}  # by their tags in small letters, English first
        self.style = b""
        self.logo: tuple[bytes, str] | None = None  # with its media type
        self.warnings: list[str] = []
        for path in sorted(_OURS.glob("*.toml"), key=lambda path: (path.stem != "en", path)):
            self._add_language(path)
        try:
            for path in sorted(Path(folder).iterdir()) if folder else ():
                self._add(path)
        except OSError as error:
            raise ConfigError(f"Cannot read the theme {error.filename}: {error.strerror}.") from error

    def _add(self, path: Path) -> None:
        ending = path.suffix.lower()
        if path.name.startswith("."):
            return
        if ending == ".toml":
            self._add_language(path)
        elif ending == ".css":
            data = path.read_bytes()
            wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
            try:
                self.style += b"\n" + data.decode("utf-16" if wide else "utf-8-sig").encode()
            except UnicodeDecodeError:
                raise ConfigError(f"{path} is not in UTF-8. Save the file as UTF-8.") from None
        elif path.stem.lower() == "logo" and ending in _IMAGES and not self.logo:
            self.logo = path.read_bytes(), _IMAGES[ending]
        else:
            self.warnings.append(
                f"{path} is not used. A theme has .toml and .css files, and one logo{'|'.join(_IMAGES)}."
            )

    def _add_language(self, path: Path) -> None:
        tag = path.stem.lower().replace("_", "-")
        if not _TAG(tag):
            raise ConfigError(f"{path} must be named for its language, as de.toml or pt-BR.toml is.")
        texts = read_toml(path)
        terms = texts.pop("terms", {})
        if not (isinstance(terms, dict) and all(isinstance(one, str) and one for one in terms.values())):
            raise ConfigError(f'{path}: [terms] must have lines such as "skos:broader" = "Broader".')
        for name, text in texts.items():
            self._check(path, name, text)
        known = self.languages.get(tag) or self.languages.get(tag.split("-")[0])
        if not known and (missing := [name for name in self._english if name not in texts]):
            self.warnings.append(f"{path} lacks {len(missing)} texts, such as {missing[0]}. They are shown in English.")
        locale = _locale(tag)
        if tag not in self.languages and texts.get("language-name", "English") == "English" and tag != "en":
            own_name = locale.display_name if locale.language == tag.split("-")[0] else None
            texts["language-name"] = own_name or cased(tag)
        under = known or Language(tag, Locale("en"), self._english, {})
        self.languages[tag] = Language(cased(tag), locale, under.texts | texts, under.terms | terms)

    def _check(self, path: Path, name: str, text: Any) -> None:
        if name not in self._english:
            raise ConfigError(f"{path}: unknown key {name!r}. {nearest(name, self._english)}")
        blanks = self._english[name].count("{}")
        try:
            fields = [(field, form) for _, field, form, _ in Formatter().parse(text) if field is not None]
            sound = len(fields) == blanks and all(not form and (not one or one.isdecimal()) for one, form in fields)
            text.format(*[""] * blanks)
        except (TypeError, ValueError, LookupError, AttributeError):
            sound = False
        if not sound:
            raise ConfigError(
                f'{path}: {name} must be text in quotes with {blanks} {{}}, like "{self._english[name]}".'
            )


def _locale(tag: str) -> Locale:
    """For months, numbers and the names of languages. One that CLDR lacks gets those of English."""
    for name in (tag, tag.split("-")[0]):
        try:
            return Locale.parse(name, sep="-")
        except (UnknownLocaleError, ValueError):
            continue
    return Locale("en")
