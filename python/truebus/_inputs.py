"""Networks and meters, read from files."""

import os
from functools import cached_property
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import RefusalError
from ._jvm import Calls, Java, java_class
from ._options import Option, reading_with


class Frame(Protocol):
    """A pandas data frame with the columns of the file that it stands for."""

    def to_csv(self, *, index: bool) -> Any:
        """Its text."""


File: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = File | Frame


class Network:
    """A network model. Results list its buses and branches in this order."""

    def __init__(self, model: Java) -> None:
        self._model = model
        self._grid = java_class("org.truebus.io.GridMapping").toGrid(model)

    @property
    def base_mva(self) -> float:
        return float(self._grid.baseMva())

    @cached_property
    def bus_ids(self) -> tuple[str, ...]:
        return _ids(self._grid.buses())

    @cached_property
    def branch_ids(self) -> tuple[str, ...]:
        return _ids(self._grid.branches())

    def __repr__(self) -> str:
        return f"<Network: {len(self.bus_ids)} buses, {len(self.branch_ids)} branches>"


class Meters:
    """The analog meters of a network, and its status, tap and sections points."""

    def __init__(
        self,
        network: Network,
        table: Java,
        source: Source | None,
        options: dict[str, Option],
    ) -> None:
        self.network = network
        self._table = table
        self._source = source
        self._options = options

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """The analog meters, in the order that an array of readings has."""
        return _ids(self._table.rows())

    @cached_property
    def point_ids(self) -> tuple[str, ...]:
        """The status, tap and sections points, in the order of an array of them."""
        return _ids(self._table.points())

    @property
    def values(self) -> NDArray[np.float64]:
        """A copy of the file's own readings, each in its meter's unit; NaN if lost."""
        return self._values.copy()

    @cached_property
    def _values(self) -> NDArray[np.float64]:
        return np.array([row.value() for row in self._table.rows()], dtype=np.float64)

    def __repr__(self) -> str:
        return f"<Meters: {len(self.ids)} meters, {len(self.point_ids)} points>"


def read_network(file: File, format: str | None = None, **options: Option) -> Network:
    """Reads a case in any format that TrueBus knows. Its content shows which."""
    calls = reading_with(options)
    with calls.guarded():
        for problem in calls.truebus.plugins().problems():
            calls.warn(problem)
        named = [format] if format else []
        return Network(calls.truebus.readNetwork(_path(file), *named))


def read_meters(
    network: Network, source: Source | None = None, **options: Option
) -> Meters:
    """Reads a meter file or a data frame; without either, the network's own meters.

    The options are those of the command line, such as `decimal="comma"`.
    """
    if not isinstance(network, Network):
        raise TypeError("read_meters takes what read_network returns")
    calls = reading_with(options)
    with calls.guarded():
        if source is not None:
            table = calls.truebus.readMeters(open_input(calls, source), network._grid)
        else:
            mapping = java_class("org.truebus.io.MeterMapping")
            table = mapping.toTable(network._model, network._grid)
            if table.rows().isEmpty():
                raise RefusalError("the network holds no meters; name a meter file")
    if isinstance(source, (str, os.PathLike)):
        source = os.path.abspath(source)
    return Meters(network, table, source, options)


def open_input(calls: Calls, source: Source) -> Java:
    if isinstance(source, (str, os.PathLike)):
        return calls.truebus.input(_path(source))
    if not hasattr(source, "to_csv"):
        raise TypeError(f"expected a path or a data frame, not {type(source).__name__}")
    # A named index, such as "id" or "time", is one of the columns.
    named = any(getattr(getattr(source, "index", None), "names", ()))
    text = source.to_csv(index=named).encode()
    stream = java_class("java.io.ByteArrayInputStream")(text)
    return calls.truebus.input("data frame", stream)


def _path(file: File) -> Java:
    # Java's working folder does not follow os.chdir.
    return java_class("java.io.File")(os.path.abspath(file)).toPath()


def _ids(elements: Java) -> tuple[str, ...]:
    return tuple(str(element.id()) for element in elements)
