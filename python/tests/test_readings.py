"""How arrays, mappings and data frames become scans."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import truebus


def with_rows(meters, examples, *rows):
    frame = pd.read_csv(examples / "three_bus-meters.csv", dtype=str)
    return truebus.read_meters(meters.network, pd.concat([frame, pd.DataFrame(rows)]))


def is_open(result):
    return result.branches["pFrom"][2] == 0


def test_every_kind_of_sequence_is_the_same_scan(three_bus):
    values = three_bus.values
    by_id = dict(zip(three_bus.ids, values))
    strided = np.stack([values, values], axis=1)[:, 0]
    expected = truebus.Estimator(three_bus).step().objective

    assert expected == pytest.approx(8.63819, abs=5e-6)
    for given in list(values), strided, by_id, pd.Series(by_id)[::-1]:
        assert truebus.Estimator(three_bus).step(given).objective == expected


def test_every_kind_of_gap_is_a_lost_reading(three_bus):
    rest = list(three_bus.values[1:])
    masked = np.ma.masked_equal(three_bus.values, three_bus.values[0])
    left_out = dict(zip(three_bus.ids[1:], rest))
    for given in [np.nan, *rest], [None, *rest], [pd.NA, *rest], masked, left_out:
        meters = truebus.Estimator(three_bus).step(given).meters
        assert list(meters["status"] == "unused") == [True] + [False] * 7


def test_a_status_starts_from_the_file_and_holds_until_it_changes(three_bus, examples):
    breaker = {"id": "CB", "type": "status", "branch": "3", "value": "open"}
    meters = with_rows(three_bus, examples, breaker)
    estimator = truebus.Estimator(meters, bad_data="none", trust_model=True)

    assert is_open(estimator.step())
    assert not is_open(estimator.step(points=[True]))
    assert not is_open(estimator.step())
    assert not is_open(estimator.step(points=[np.nan]))
    assert not is_open(estimator.step(points={"CB": 0}, quality={"CB": "bad"}))
    assert is_open(estimator.step(points={"CB": 0}))


def test_an_exact_meter_keeps_its_value(three_bus, examples):
    exact = {"id": "p3", "type": "p", "bus": "3", "value": "-151", "sigma": "0"}
    meters = with_rows(three_bus, examples, exact)
    result = truebus.Estimator(meters).step([*three_bus.values, np.nan])
    assert result.buses["p"][2] == pytest.approx(-151)


def test_quality_widens_or_drops_a_reading(three_bus):
    estimator = truebus.Estimator(three_bus)
    plain = estimator.step()
    suspect = estimator.step(quality={"V1": "suspect", "V2": "suspect"})
    bad = estimator.step(quality={"p2": "bad"}).meters.to_frame().loc["p2"]

    assert_allclose(suspect.buses["vmSigma"] / plain.buses["vmSigma"], 3, rtol=0.05)
    assert (bad.status, bad.quality) == ("unused", "bad")


def test_what_is_undetermined_is_nan(three_bus):
    result = truebus.Estimator(three_bus).step({"p12": 88.8})

    assert result.status == "unobservable"
    assert result.chi_square is None
    assert np.isnan(result.buses["vm"]).all()
    assert result.findings[0].kind == "observability"


def test_an_empty_table_keeps_its_columns(three_bus):
    result = truebus.Estimator(three_bus).step(time=datetime(2026, 3, 10, 8))

    assert result.time == "2026-03-10T08:00:00"
    assert result.changes.row_count == 0
    assert "solved" in result.changes.to_frame().columns


def test_a_wide_frame_is_an_export(three_bus):
    times = pd.date_range("2026-03-10", periods=2, freq="1min", name="time")
    frame = pd.DataFrame([three_bus.values] * 2, times, three_bus.ids)
    results = list(truebus.Estimator(three_bus).run(frame, interval=30))

    assert [result.time[11:19] for result in results] == [
        "00:00:00",
        "00:00:30",
        "00:01:00",
    ]
    assert_array_equal(results[1].meters["value"], results[0].meters["value"])


def test_a_path_follows_the_working_folder(examples, monkeypatch, three_bus):
    monkeypatch.chdir(examples)
    assert truebus.read_network("three_bus.m").bus_ids == ("1", "2", "3")
