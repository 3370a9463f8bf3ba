"""TrueBus, the state estimator, for Python.

    result = truebus.estimate("case.m", "meters.csv")
    result.buses["vm"]

The work is done by the Java library of a TrueBus installation, inside this process.
"""

from ._errors import (
    InputError,
    InputWarning,
    InstallationError,
    PluginError,
    Problem,
    RefusalError,
    TrueBusError,
)
from ._estimator import Estimator, estimate
from ._inputs import Meters, Network, read_meters, read_network
from ._results import ChiSquare, Finding, Result
from ._table import Table

__all__ = [
    "ChiSquare",
    "Estimator",
    "Finding",
    "InputError",
    "InputWarning",
    "InstallationError",
    "Meters",
    "Network",
    "PluginError",
    "Problem",
    "RefusalError",
    "Result",
    "Table",
    "TrueBusError",
    "estimate",
    "read_meters",
    "read_network",
]
