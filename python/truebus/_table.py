"""A table of a result, as NumPy columns."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._jvm import Java, java_class

if TYPE_CHECKING:
    import pandas


class Table(Mapping[str, NDArray[Any]]):
    """Read-only arrays by column name. Names and units are those of the JSON output."""

    def __init__(self, table: Java, index: str | None = None) -> None:
        self._rows = table.rows()
        self._columns = {str(column.key()): column for column in table.columns()}
        self._arrays: dict[str, NDArray[Any]] = {}
        self._index = index

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._columns:
            raise KeyError(f"no column '{name}'; the columns are {', '.join(self)}")
        if name not in self._arrays:
            self._arrays[name] = self._array(self._columns[name].cell())
            self._arrays[name].flags.writeable = False
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        """The number of columns, as for any mapping; see `row_count`."""
        return len(self._columns)

    @property
    def row_count(self) -> int:
        return int(self._rows.size())

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas data frame; that of buses, branches or meters is indexed by id."""
        import pandas

        frame = pandas.DataFrame(dict(self))
        return frame.set_index(self._index) if self._index else frame

    def __repr__(self) -> str:
        return f"<Table: {self.row_count} rows of {', '.join(self)}>"

    def _array(self, cell: Java) -> NDArray[Any]:
        # Java runs down the column: a call for each cell would cost more than a solve.
        rows = self._rows.stream()
        if isinstance(cell, java_class("java.util.function.ToDoubleFunction")):
            return np.array(rows.mapToDouble(cell).toArray(), dtype=np.float64)
        if isinstance(cell, java_class("java.util.function.Predicate")):
            return np.array([cell.test(row) for row in self._rows], dtype=np.bool_)
        return np.array([str(text) for text in rows.map(cell).toArray()], dtype=np.str_)
