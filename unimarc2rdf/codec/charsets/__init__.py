"""Character sets: UTF-8 is tested record by record, and one legacy set is chosen for the rest of a file."""

from .charset import Charset, encoding_name
from .choice import Chooser

__all__ = ["Charset", "Chooser", "encoding_name"]
