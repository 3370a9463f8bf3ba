"""Estimates one scan, or a series of them."""

from collections.abc import Iterator
from datetime import datetime

from ._errors import RefusalError
from ._inputs import File, Meters, Source, open_input, read_meters, read_network
from ._jvm import Calls, Java, java_class
from ._options import Option, estimate_settings, reading_with
from ._results import Result
from ._scans import Readings, ScanMaker


class Estimator:
    """Estimates a series of scans, and remembers what the next scan needs.

    The options are those of `truebus estimate`, with underscores for hyphens, as in
    `Estimator(meters, estimator="kalman", zero_injection=True, threshold=4)`.
    One thread at a time may use it.
    """

    def __init__(self, meters: Meters, **options: Option) -> None:
        if not isinstance(meters, Meters):
            raise TypeError("an Estimator takes what read_meters returns")
        self.meters = meters
        self._scans = ScanMaker(meters)
        self._calls = Calls()
        with self._calls.guarded():
            settings = estimate_settings(options)
            builder = self._calls.truebus.pipeline(meters.network._grid, settings)
            self._pipeline = builder.build()
            said = (point.indication() for point in meters._table.points())
            self._held = java_class("java.util.ArrayList")(
                [each.get() for each in said if each.isPresent()]
            )

    def step(
        self,
        values: Readings | None = None,
        *,
        points: Readings | None = None,
        quality: Readings | None = None,
        time: str | float | datetime | None = None,
    ) -> Result:
        """Estimates the next scan.

        values: the readings, each in its meter's unit. An array follows `meters.ids`.
            A dict or Series goes by id, and may hold points too. A reading that is
            NaN or left out is lost. By default, the meter file's own readings.
        points: statuses (1 is closed), taps and section counts, by id or in the order
            of `meters.point_ids`. One that is NaN or left out stays as it was.
        quality: "good", "suspect" or "bad", by id or in the order of `meters.ids`.
        time: the label of the result.
        """
        if isinstance(time, datetime):
            time = time.isoformat()
        label = "" if time is None else str(time)
        with self._calls.guarded():
            return self._estimate(
                self._scans.scan(values, points, quality, label, self._held)
            )

    def run(
        self, readings: Source | None = None, **options: Option
    ) -> Iterator[Result]:
        """Estimates each scan of a historian's export, or else of the meter file.

        Scans are read one at a time. The options are those for reading the export,
        such as `interval=60`. As on the command line, a scan after the first that
        the method refuses is skipped with a warning.
        """
        inherited = self.meters._options if readings is None else {}
        calls = reading_with(inherited | options)
        with calls.guarded():
            scans = self._open(calls, readings)
        try:
            first = True
            while True:
                with calls.guarded():
                    scan = scans.next().orElse(None)
                    result = None if scan is None else self._try(scan, first, calls)
                if scan is None:
                    break
                if result is not None:
                    yield result
                first = False
            if first:
                raise RefusalError("there is no scan to estimate")
        finally:
            scans.close()

    def _open(self, calls: Calls, readings: Source | None) -> Java:
        table, source = self.meters._table, self.meters._source
        if readings is not None:
            return calls.truebus.openHistory(open_input(calls, readings), table)
        if source is not None:
            return calls.truebus.openScans(open_input(calls, source), table.grid())
        return java_class("org.truebus.io.ScanSource").of([table.scan()])

    def _try(self, scan: Java, first: bool, calls: Calls) -> Result | None:
        try:
            return self._estimate(scan)
        except java_class("org.truebus.core.plugin.RefusalException") as error:
            if first:
                raise
            calls.warn(f"the scan at {scan.time()} is skipped: {error.getMessage()}")
            return None

    def _estimate(self, scan: Java) -> Result:
        self._held = scan.indications()
        return Result(self._pipeline.estimate(scan))


def estimate(network: File, meters: Source | None = None, **options: Option) -> Result:
    """Reads a case and a meter file, and estimates the file's first scan."""
    return Estimator(read_meters(read_network(network), meters), **options).step()
