"""The exceptions and the warning of this package."""

from collections.abc import Sequence
from typing import NamedTuple


class Problem(NamedTuple):
    """One fault in a file. Lines count from 1, and 0 stands for the whole file."""

    file: str
    line: int
    message: str


class TrueBusError(Exception):
    """The base of every exception that TrueBus raises."""


class InputError(TrueBusError, ValueError):
    """A file or an array of readings is faulty. `problems` lists a file's faults."""

    def __init__(self, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


class RefusalError(TrueBusError, ValueError):
    """An option is wrong, or the chosen method cannot work with these meters."""


class PluginError(TrueBusError):
    """The plug-in that the message names has failed."""


class InstallationError(TrueBusError):
    """TrueBus or a suitable Java runtime was not found."""


class InputWarning(UserWarning):
    """Something was skipped or assumed, and the work went on."""
