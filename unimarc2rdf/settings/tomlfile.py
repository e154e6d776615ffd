"""TOML files as people save them, read into typed tables with errors that name the file and the key."""

import codecs
import os
import tomllib
from collections.abc import Iterable
from functools import cache
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

import msgspec

from ..errors import ConfigError

T = TypeVar("T")
_WORDS = {str: "text in quotes", bool: "true or false", int: "a whole number", float: "a number"}


class Fault(Exception):
    """A wrong key or value. The caller knows the file."""


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    try:
        with open(path, "rb") as file:
            data = file.read()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig").replace("\r\n", "\n").replace("\r", "\n"))
    except OSError as error:
        raise ConfigError(f"Cannot read {path}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ConfigError(f"{path}, line {line}: this is not UTF-8. Save the file as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise ConfigError(f"{path} is not valid TOML: {error}.") from error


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
