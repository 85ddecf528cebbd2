"""The error for a tool that ends without an answer."""

import signal

from rwgm import RwgmError


class EngineDied(RwgmError):
    """An engine's process ended without an answer. That says nothing about the claim."""

    @staticmethod
    def of(process: str, status: int) -> "EngineDied":
        """The error that says how a process ended, given its name and exit status.

        A shell gives signal k as the status 128 + k.
        """
        number = -status if status < 0 else status - 128
        if number in list(signal.Signals):
            return EngineDied(f"{process} was killed by {signal.Signals(number).name}")
        return EngineDied(f"{process} ended with status {status}, and gave no reason")
