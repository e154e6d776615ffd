"""The exceptions of the library. Each message names the cause and, where there is one, the remedy."""


class Error(Exception):
    """The work was not done. Every exception that a user can cause is one of these."""


class ConfigError(Error):
    """An option, a config file or a mapping is wrong."""


class InputError(Error):
    """An input cannot be read, or holds no authority record."""


class OutputError(Error):
    """An output or a temporary file cannot be written."""


class StoreError(Error):
    """A triple store refused, or cannot be reached."""
