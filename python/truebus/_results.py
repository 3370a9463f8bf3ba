"""What was learnt from one scan."""

from functools import cached_property
from typing import NamedTuple

from ._jvm import Java, java_class
from ._table import Table


class ChiSquare(NamedTuple):
    """The test of whether the readings agree, once bad meters are set aside."""

    statistic: float
    limit: float
    passed: bool


class Finding(NamedTuple):
    """Something that is wrong with the model or the readings. `value` may be NaN."""

    kind: str
    subject: str
    element: str
    message: str
    value: float
    meters: tuple[str, ...]


class Result:
    """The estimate of one scan, in pu, degrees, MW and Mvar. NaN is undetermined."""

    def __init__(self, result: Java) -> None:
        self._result = result
        self._tables = java_class("org.truebus.report.Tables")
        self.time: str | None = str(result.scan().time()) or None
        self.status: str = str(result.status().code())
        self.estimator: str = str(result.estimator())
        self.bad_data_scheme: str = str(result.badDataScheme())
        self.iterations: int = int(result.iterations())
        self.objective: float = float(result.objective())
        self.degrees_of_freedom: int = int(result.degreesOfFreedom())
        self.threshold: float = float(result.threshold())
        self.model_error: float = float(result.modelError())
        self.bad_meters: tuple[str, ...] = _texts(self._tables.badMeterIds(result))
        self.pseudo_meters: tuple[str, ...] = _texts(result.pseudoMeters())

    @property
    def chi_square(self) -> ChiSquare | None:
        """None without redundancy, or without an estimate."""
        test = self._result.chiSquare().orElse(None)
        if test is None:
            return None
        return ChiSquare(
            float(test.statistic()), float(test.limit()), bool(test.passed())
        )

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            Finding(
                str(finding.kind().code()),
                str(finding.subject().name()).lower(),
                str(finding.element()),
                str(finding.message()),
                float(finding.value()),
                _texts(finding.meters()),
            )
            for finding in self._result.findings()
        )

    @cached_property
    def buses(self) -> Table:
        return Table(self._tables.buses(self._result.buses(), True), "id")

    @cached_property
    def branches(self) -> Table:
        return Table(self._tables.branches(self._result.branches()), "id")

    @cached_property
    def meters(self) -> Table:
        """The scan's meters, then any zero injections and pseudo-meters."""
        return Table(self._tables.meters(self._result, True), "id")

    @cached_property
    def equipment(self) -> Table:
        return Table(self._tables.equipment(self._result.equipment()))

    @property
    def totals(self) -> dict[str, float]:
        """The system's generation, load and losses, by their JSON names."""
        table = Table(self._tables.totals(self._result.totals()))
        return {name: float(column[0]) for name, column in table.items()}

    @cached_property
    def bad_data(self) -> Table:
        """Each bad meter, what it should have read, and the evidence against it."""
        return Table(self._tables.badData(self._result), "id")

    @cached_property
    def violations(self) -> Table:
        violations = java_class("org.truebus.report.Violations")
        return Table(violations.table(self._result.violations(), True))

    @cached_property
    def changes(self) -> Table:
        """How the network as solved differs from its file."""
        changes = java_class("org.truebus.report.Changes")
        return Table(changes.table(self._result.changes()))

    def __repr__(self) -> str:
        return (
            f"<Result{f' at {self.time}' if self.time else ''}: {self.status}, "
            f"{len(self.bad_meters)} bad meters, {len(self.findings)} findings>"
        )


def _texts(texts: Java) -> tuple[str, ...]:
    return tuple(map(str, texts))
