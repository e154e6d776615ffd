"""TOML files as people save them, read into typed tables with errors that name the file and the key."""

import codecs
import os
import re
import tomllib
from collections.abc import Iterable
from functools import cache
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

import msgspec

from ..errors import ConfigError

T = TypeVar("T")
_WORDS = {str: "text in quotes", bool: "true or false", int: "a whole number", float: "a number"}
_BACKSLASH = "Between double quotes a backslash starts an escape. Put a Windows path in single quotes: 'C:\\data\\new'."
_CAUSES = {
    r"(?:^|[=\[,{.])\s*[“”„‘’‚«»]|^[^\"']*\"[^\"]*[“”][^\"]*$": 'The line has curly quotes. Type straight ones: ".',
    r'"[^"]*\\(?![btnfr"\\]|u[0-9A-Fa-f]{4})|\\"\s*$': _BACKSLASH,
    r"^[^\"'#]*[\xa0\u2000-\u200b\u202f\u3000\ufeff]|[\xa0\u200b]\s*$": (
        "The line has a no-break or invisible space, as text from a web page does. Type it again."
    ),
    r"^[^\"'#=]*[‐-—]": "The key has a dash. Type a plain hyphen.",
    r"=\s*(?i:true|false|yes|no|on|off)\s*(?:#|$)": "Write true or false, in small letters.",
    r"^\s*[\w-]+\s*:": "Write = between a key and its value.",
    r"^\s*```": "The line is a fence of Markdown, copied with the text. Delete it.",
    r"^\s*(?:;|//)": "A comment starts with #.",
    r"^[^=\"']*=\s*(?!true|false)[A-Za-z/~.]": "Text needs quotes around it.",
}
# "C:\temp\new.ttl" is valid TOML, with a tab and a line end in it.
_ESCAPED_PATH = re.compile(
    r"""(?:[^"'#]|"[^"\\]*")*"(?:(?:[A-Za-z]:|\.\.?)\\[btnfr]\w|[\w.~/-]+(?:\\[btnfr][\w-]+)+\.\w{2,6}")"""
    r"""|\s*(?:output|report|rejects|store|theme)\s*=\s*"[^"\\]*\\[btnfr]"""
)


class Fault(Exception):
    """A wrong key or value. The caller knows the file."""


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    try:
        with open(path, "rb") as file:
            data = file.read()
        text = data.decode(_encoding(data)).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        table = tomllib.loads(text)
    except OSError as error:
        raise ConfigError(f"Cannot read {path}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ConfigError(f"{path}, line {line}: this is not UTF-8. Save the file as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise ConfigError(f"{path} is not valid TOML: {error}.{_cause(text, str(error))}") from error
    for number, typed_line in enumerate(text.split("\n"), 1):
        if "\\" in typed_line and _ESCAPED_PATH.match(typed_line):
            raise ConfigError(f"{path}, line {number}: this path holds a control character. {_BACKSLASH}")
    return table


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(b"\0", 0, 2), "utf-8-sig")


def _cause(text: str, error: str) -> str:
    """What is wrong in the line that the parser names, in words that do not need its grammar."""
    place = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    return next((" " + cause for pattern, cause in _CAUSES.items() if re.search(pattern, line[:2000])), "")


def nearest(word: str, valid: Iterable[str]) -> str:
    """A sentence that names the valid word which is most like this one."""
    import difflib

    return "".join(f"The nearest valid one is {found!r}." for found in difflib.get_close_matches(word, valid, 1, 0))


def typed(table: dict[str, Any], shape: type[T]) -> T:
    """The table as that Struct, or a Fault."""
    try:
        return msgspec.convert(table, shape)
    except msgspec.ValidationError as error:
        _explain(table, shape, "")  # msgspec does not say which row of a table is wrong
        raise Fault(str(error)) from error


@cache
def _fields(shape: type[msgspec.Struct]) -> dict[str, msgspec.structs.FieldInfo]:
    return {field.encode_name: field for field in msgspec.structs.fields(shape)}


def _explain(value: Any, shape: Any, key: str) -> None:
    origin, arguments = get_origin(shape), get_args(shape)
    if origin in (Union, UnionType):
        shapes = [one for one in arguments if one is not type(None)]
        _explain(value, next((one for one in shapes if isinstance(value, _container(one))), shapes[0]), key)
    elif not isinstance(value, _container(shape)):
        words = {dict: "a table", list: "a list in [ ]", **_WORDS}[_container(shape)]
        if not (shape is float and isinstance(value, int)):
            raise Fault(f"{key} must be {words}, not {value!r}.")
    elif origin is Literal and value not in arguments:
        raise Fault(f"{key} cannot be {value!r}. {nearest(value, arguments)}")
    elif origin in (list, tuple):
        for item in value:
            _explain(item, arguments[0], key)
    elif origin is dict:
        for name, item in value.items():
            _explain(item, arguments[1], f"{key}.{name}")
    elif isinstance(value, dict):
        fields, within = _fields(shape), f"{key}." if key else ""
        for name, item in value.items():
            if name not in fields:
                raise Fault(f"unknown key {within + name!r}. {nearest(name, fields)}")
            _explain(item, fields[name].type, within + name)
        for name, field in fields.items():
            if field.required and name not in value:
                raise Fault(f"{key} needs the key {name!r}.")


def _container(shape: Any) -> Any:
    """What tomllib gives for a value of that shape."""
    origin = get_origin(shape) or shape
    if origin is Literal:
        return str
    return list if origin is tuple else dict if issubclass(origin, msgspec.Struct) else origin
