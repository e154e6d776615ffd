"""Compares what the store holds with what the input gives, in a temporary database, and says what to write.

Each step is made from the one before: `Holdings`, `Roll`, `Delivery`, `Plan`.
"""

from .delivery import Delivery
from .holdings import Holdings
from .plan import Change, Changes, Plan
from .roll import Named, Roll

__all__ = ["Change", "Changes", "Delivery", "Holdings", "Named", "Plan", "Roll"]
