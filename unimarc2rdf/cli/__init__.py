"""The command line: the only place that prints or exits."""

import gc
import importlib
import os
import signal
import sys
from types import FrameType

import click

from ..errors import Error

COMMANDS = ("convert", "check", "explain", "harvest", "push", "records", "serve")


class Commands(click.Group):
    """Each command lives in the module of its name, and imports the library only when it runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in COMMANDS:
            return None
        command: click.Command = getattr(importlib.import_module(f".{name}", __package__), name)
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except Error as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2)
        except BrokenPipeError:
            # The reader has what it wanted. Without this, Python would complain again while it shuts down.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(141)
        except OSError as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            sys.exit(130)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:  # a fault of ours. Python would exit with 1, which means "done"
            sys.excepthook(type(error), error, error.__traceback__)
            sys.exit(2)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="unimarc2rdf")
def main() -> None:
    """Publish UNIMARC and MARC 21 authority files as linked data.

    \b
    Example:
      unimarc2rdf convert authorities.mrc --base-uri https://data.example.org/authority/ -o out.ttl
    """
    signal.signal(signal.SIGTERM, _terminate)
    gc.set_threshold(100_000)  # the many small objects of a run form no cycles, so searching them often is wasted


def _terminate(number: int, frame: FrameType | None) -> None:
    """Leave by an exception, so that temporary files are removed."""
    sys.exit(128 + number)
