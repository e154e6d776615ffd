"""Whether a store is as the last push of a mirror left it, told without reading every state."""

from multiprocessing.pool import ThreadPool

from ..base import CutShort
from ..digests import Digests, Filed
from ..ledger.night import Night
from .census import Census
from .marks import Receipt


def affected_states(night: Night, receipt: Receipt, digests: Digests, census: Census) -> list[Filed] | None:
    """The stored states that the night's changes can touch. None if anything is in doubt."""
    is_untouched = bool(night.epoch) and night.epoch == digests.store.epoch
    with ThreadPool(1) as threads:  # the store counts while the links are found
        counted = None if is_untouched else threads.apply_async(lambda: (census.tally(), digests.shelves()))
        ids = night.affected_states()
        # A state that changes moves to another shelf, 255 times in 256.
        if counted and counted.get() != (receipt.tally, night.shelves()):
            return None
    if ids is None or digests.noted():
        return None
    try:
        states = list(digests.states_of(ids))
    except CutShort:
        return None
    return states if len(states) == len(ids) and not any(one.garbled for one in states) else None
