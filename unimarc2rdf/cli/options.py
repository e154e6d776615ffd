"""The options that several commands share. None has a default here: a config file comes before the library's."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, dict[str, Any]] = {
    "--base-uri": {"metavar": "IRI", "help": "Where concepts live; may place the number with {id}."},
    "--profile": {"type": click.Choice(["skos", "rda", "full"]), "help": "How much is said.  [default: rda]"},
    "--language": {"metavar": "CODE", "help": "Language of cataloguing for records that state none: fre or fr."},
    "--script-tags": {"type": click.Choice(["usual", "always"]), "help": "ru, or always ru-Cyrl.  [default: usual]"},
    "--include-private": {"is_flag": True, "help": "Also publish what is meant for cataloguers only."},
    "--marc": {
        "type": click.Choice(["unimarc", "marc21", "intermarc"]),
        "help": "The format, instead of the one detected.",
    },
    "--encoding": {"metavar": "NAME", "help": "The character set of records that are not UTF-8."},
    "--config": {"metavar": "FILE", "help": "TOML: any option, and the scheme's title, publisher and licence."},
    "--mapping": {"metavar": "FILE", "multiple": True, "help": "Local rules, merged over the defaults. Repeatable."},
    "--convention": {
        "metavar": "NAME",
        "multiple": True,
        "help": "Read by this convention, not by the evidence; none for the standard; or a .toml. Repeatable.",
    },
    "--report": {"metavar": "FILE", "help": "Write every finding to this file, as JSON."},
    "--rejects": {"metavar": "FILE", "help": "Write the rejected records to this file, byte for byte."},
    "--strict": {"is_flag": True, "help": "Exit with 1 if there are warnings."},
    "--jobs": {"type": click.IntRange(1), "metavar": "N", "help": "Worker processes.  [default: one a core, up to 8]"},
    "--cluster": {"metavar": "ADDRESS", "help": "Work on the Dask cluster whose scheduler is at this address."},
    "--quiet": {"is_flag": True, "help": "Print only errors, and warnings that call for action."},
}
MODEL = ("--base-uri", "--profile", "--language", "--script-tags", "--include-private")
INPUT = ("--marc", "--encoding", "--config", "--mapping", "--convention")
RUN = ("--report", "--rejects", "--strict", "--jobs", "--cluster", "--quiet")


def shared(*names: str) -> Callable[[F], F]:
    """Add these options to a command."""

    def decorate(command: F) -> F:
        for name in reversed(names):
            command = click.option(name, default=None, **_OPTIONS[name])(command)
        return command

    return decorate


def given(arguments: dict[str, Any]) -> dict[str, Any]:
    """The options that were typed, as keyword arguments for the library."""
    return {name: value for name, value in arguments.items() if value is not None and value != ()}


def own(arguments: dict[str, Any], command: str, *names: str) -> list[Any]:
    """Take out the options that the command acts on itself: as typed, else from the config file, else None."""
    from ..settings.options import read_config

    config = read_config(arguments["config"], command) if arguments.get("config") else {}
    typed = given({name: arguments.pop(name, None) for name in names})
    return [typed.get(name, config.get(name)) for name in names]
