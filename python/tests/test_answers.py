"""Against an independent estimator's answers, a known truth, and the command line."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import truebus

TABLES = ["buses", "branches", "meters", "equipment", "violations", "changes"]


def reference(shared, name):
    folder = shared / "cases/reference" / name
    expected = json.loads((folder / "expected.json").read_text())
    network = truebus.read_network(shared / "public/matpower" / expected["network"])
    return truebus.read_meters(network, folder / "meters.csv"), expected


@pytest.mark.parametrize("name", ["ieee14", "ieee57-phasors", "ieee118-exact"])
def test_arrays_reach_the_reference_optimum(shared, name):
    meters, expected = reference(shared, name)
    result = truebus.Estimator(meters, bad_data="none").step(meters.values)

    assert result.objective == pytest.approx(expected["objective"], rel=1e-5)
    assert result.degrees_of_freedom == expected["degreesOfFreedom"]
    wanted = pd.DataFrame(expected["buses"]).set_index("id")
    found = result.buses.to_frame().loc[wanted.index]
    assert_allclose(found.vm, wanted.vm, rtol=0, atol=1e-6)
    assert_allclose(found.va, wanted.va, rtol=0, atol=1e-4)
    if "vmSigma" in wanted:
        assert_allclose(found.vmSigma, wanted.vmSigma, rtol=1e-3)


def test_names_the_planted_meters(shared):
    meters, expected = reference(shared, "ieee118-gross")
    result = truebus.Estimator(meters).step()

    assert sorted(result.bad_meters) == sorted(expected["planted"])
    assert tuple(result.bad_data["id"]) == result.bad_meters


def test_a_filter_keeps_its_state_from_scan_to_scan(shared):
    network = truebus.read_network(shared / "public/matpower/case_ieee30.m")
    meters = truebus.read_meters(network, shared / "cases/series/meters.csv")
    truth = pd.read_csv(shared / "cases/series/truth.csv")

    def phasors(table):
        return np.asarray(table["vm"] * np.exp(1j * np.radians(table["va"])))

    def error(**options):
        results = truebus.Estimator(meters, bad_data="none", **options).run()
        found = np.array([phasors(result.buses) for result in results])
        return np.sqrt(np.mean(abs(found - phasors(truth).reshape(100, 30))[50:] ** 2))

    # The errors of the reference implementations are 0.00250 and 0.00172 pu.
    assert error() == pytest.approx(0.00250, rel=0.02)
    assert error(estimator="kalman", set={"process-sigma": 1e-4}) < 0.00172 * 1.1


def assert_same(results, by_command):
    assert len(results) == len(by_command) == 48
    for result, expected in zip(results, by_command):
        assert (result.time, result.status) == (expected["time"], expected["status"])
        assert result.objective == pytest.approx(expected["objective"])
        assert result.chi_square._asdict() == pytest.approx(expected["chiSquare"])
        assert result.totals == pytest.approx(expected["totals"], abs=1e-6)
        assert list(result.bad_meters) == expected["badMeters"]
        messages = [finding["message"] for finding in expected["findings"]]
        assert [finding.message for finding in result.findings] == messages
        for name in TABLES:
            for key, column in getattr(result, name).items():
                cells = [row[key] for row in expected[name]]
                if column.dtype.kind == "f":
                    assert_allclose(column, np.array(cells, float), atol=1e-6)
                else:
                    assert column.tolist() == ["" if c is None else c for c in cells]


def test_an_export_gives_what_the_command_gives(examples, twelve_bus, day_by_command):
    estimator = truebus.Estimator(twelve_bus, zero_injection=True)
    results = list(estimator.run(examples / "twelve_bus-day/readings.csv"))
    assert_same(results, day_by_command)


def test_arrays_give_what_the_command_gives(examples, twelve_bus, day_by_command):
    export = pd.read_csv(examples / "twelve_bus-day/readings.csv")
    day = export.pivot(index="time", columns="tag")
    ids, point_ids = list(twelve_bus.ids), list(twelve_bus.point_ids)
    values = day["value"][ids].to_numpy()
    points = day["value"][point_ids].to_numpy()
    quality = day["quality"][ids].fillna("good").to_numpy()

    estimator = truebus.Estimator(twelve_bus, zero_injection=True)
    results = [
        estimator.step(values[k], points=points[k], quality=quality[k], time=time)
        for k, time in enumerate(day.index)
    ]
    assert_same(results, day_by_command)
