"""Makes scans of arrays and mappings, by the rules of a historian's export."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._inputs import Meters
from ._jvm import Java, java_class

# An array in the meters' order, or a dict or pandas Series by id.
Readings: TypeAlias = ArrayLike | Mapping[str, Any]

_QUALITIES = ("good", "suspect", "bad")


class ScanMaker:
    def __init__(self, meters: Meters) -> None:
        self._meters = meters
        self._table = meters._table

    def scan(
        self,
        values: Readings | None,
        points: Readings | None,
        quality: Readings | None,
        time: str,
        held: Java,
    ) -> Java:
        """A scan whose indications are those `held`, updated by the points given."""
        meters = self._meters
        by_id = self._by_id(values)
        if by_id is not None:
            readings = self._numbers([by_id.get(id) for id in meters.ids], meters.ids)
        else:
            given = meters._values if values is None else values
            readings = self._numbers(given, meters.ids)
        readings = np.where(np.isnan(readings), self._exact_values, readings)

        flags = self._flags(quality)
        said = self._named(points, meters.point_ids)
        if strays := [id for id in said if id not in self._points]:
            raise InputError(f"no point has the id {_some(strays)}")
        said = {id: v for id, v in (by_id or {}).items() if id in self._points} | said
        said = {id: value for id, value in said.items() if flags.get(id) != "bad"}
        qualities = self._qualities(flags)
        try:
            scan = self._table.scan(time, readings, *qualities)
        except java_class("java.lang.IllegalArgumentException") as error:
            raise InputError(str(error.getMessage())) from None
        return scan.withIndications(self._indications(said, held))

    def _by_id(self, given: Any) -> dict[str, Any] | None:
        """The values of a dict or a labelled Series; None for anything else."""
        if not hasattr(given, "items"):
            return None
        named = {str(id): value for id, value in given.items()}
        if len(named) < len(given):
            raise InputError("an id occurs twice among the readings")
        unknown = [id for id in named if id not in self._known]
        if unknown:
            raise InputError(f"no meter or point has the id {_some(unknown)}")
        return named

    def _named(self, given: Readings | None, ids: tuple[str, ...]) -> dict[str, Any]:
        if given is None:
            return {}
        by_id = self._by_id(given)
        if by_id is None:
            return dict(zip(ids, _one_for_each(given, ids, object)))
        return by_id

    def _numbers(self, given: Any, ids: tuple[str, ...]) -> NDArray[np.float64]:
        plain = type(given) is np.ndarray and given.dtype.kind in "biuf"
        if not plain:
            cells = _one_for_each(given, ids, object)
            given = [_number(id, cell) for id, cell in zip(ids, cells)]
        return _one_for_each(given, ids, np.float64)

    def _flags(self, quality: Readings | None) -> dict[str, str]:
        given = self._named(quality, self._meters.ids)
        flags = {id: str(word).lower() for id, word in given.items()}
        for id, word in flags.items():
            if word not in _QUALITIES:
                raise InputError(
                    f"the quality of {id} must be good, suspect or bad, not '{word}'"
                )
        return self._file_flags | flags

    def _qualities(self, flags: dict[str, str]) -> list[Java]:
        """The last argument of MeterTable.scan, or none if every reading is good."""
        if all(word == "good" for word in flags.values()):
            return []
        kind = java_class("org.truebus.core.meter.Quality")
        by_word = {word: kind.valueOf(word.upper()) for word in _QUALITIES}
        each = [by_word[flags.get(id, "good")] for id in self._meters.ids]
        return [lambda meter: each[meter]]

    def _indications(self, said: dict[str, Any], held: Java) -> Java:
        if not said:
            return held
        latest = {str(indication.id()): indication for indication in held}
        for id, value in said.items():
            if not np.isnan(number := _number(id, value)):
                latest[id] = self._points[id].indication(number)
        return java_class("java.util.ArrayList")(list(latest.values()))

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self._meters.ids + self._meters.point_ids)

    @cached_property
    def _points(self) -> dict[str, Java]:
        return dict(zip(self._meters.point_ids, self._table.points()))

    @cached_property
    def _file_flags(self) -> dict[str, str]:
        words = (str(row.quality().code()) for row in self._table.rows())
        return {id: word for id, word in zip(self._meters.ids, words) if word != "good"}

    @cached_property
    def _exact_values(self) -> NDArray[np.float64]:
        """What stands for a lost reading: NaN, but the file's value if it is exact."""
        exact = np.array(self._table.scan().sigmas()) == 0
        return np.where(exact, self._meters._values, np.nan)


def _one_for_each(given: Any, ids: tuple[str, ...], kind: type) -> NDArray[Any]:
    if np.ma.isMaskedArray(given):  # type: ignore[no-untyped-call]
        given = given.tolist()  # None where it is masked
    array: NDArray[Any] = np.asarray(given, dtype=kind)
    if array.shape != (len(ids),):
        raise InputError(
            f"expected {len(ids)} values, one for each of {_some(list(ids))}, "
            f"not an array of shape {array.shape}"
        )
    return array


def _number(id: str, cell: Any) -> float:
    if cell is None or str(cell) == "<NA>":
        return np.nan
    try:
        if not np.iscomplexobj(cell):
            return float(cell)
    except (TypeError, ValueError):
        pass
    raise InputError(f"the value of {id} must be a real number, not {cell!r}")


def _some(ids: list[str]) -> str:
    return ", ".join(ids[:5]) + (", ..." if len(ids) > 5 else "")
