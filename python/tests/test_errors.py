"""Bad input gets a Python exception that names the cause."""

import numpy as np
import pytest

import truebus


def test_a_faulty_file_lists_its_lines(three_bus, tmp_path):
    file = tmp_path / "meters é.csv"
    file.write_text("type,bus,value,sigma\nv,1,1,0.01\nv,9,1,0.01\nv,2,x,0.01\n")
    with pytest.raises(truebus.InputError, match="meters é.csv:3") as caught:
        truebus.read_meters(three_bus.network, file)
    assert [problem[:2] for problem in caught.value.problems] == [
        (str(file), 3),
        (str(file), 4),
    ]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(truebus.InputError, match="absent.m"):
        truebus.read_network(tmp_path / "absent.m")


def test_a_path_is_no_network_and_a_network_has_no_readings(three_bus):
    with pytest.raises(TypeError, match="read_network"):
        truebus.read_meters("case.m", "meters.csv")
    with pytest.raises(TypeError, match="read_meters"):
        truebus.Estimator(three_bus.network)


def test_a_network_without_meters_needs_a_file(examples):
    with pytest.raises(truebus.RefusalError, match="holds no meters"):
        truebus.estimate(examples / "three_bus.m")


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"estimator": "guess"}, "guess"),
        ({"treshold": 3}, "no option 'treshold'.*threshold"),
        ({"threshold": -1}, "above 0"),
        ({"set": {"speed": 1}}, "speed"),
        ({"estimate_taps": [99]}, "99"),
    ],
)
def test_a_wrong_option_is_refused(three_bus, options, cause):
    with pytest.raises(truebus.RefusalError, match=cause):
        truebus.Estimator(three_bus, **options).step()


@pytest.mark.parametrize(
    "scan, cause",
    [
        ({"values": [1, 2]}, r"expected 8 values.*\(2,\)"),
        ({"values": np.ones((2, 8))}, r"\(2, 8\)"),
        ({"values": np.ones(8, complex)}, "p12 must be a real number"),
        ({"values": {"V9": 1}}, "id V9"),
        ({"values": {"V1": "high"}}, "V1 must be a real number"),
        ({"values": {"V1": np.inf}}, "V1 reads Infinity"),
        ({"points": [1]}, "expected 0 values"),
        ({"points": {"V1": 1}}, "no point has the id V1"),
        ({"quality": {"V1": "poor"}}, "good, suspect or bad"),
    ],
)
def test_a_faulty_scan_is_refused_and_the_next_is_solved(three_bus, scan, cause):
    estimator = truebus.Estimator(three_bus)
    with pytest.raises(truebus.InputError, match=cause):
        estimator.step(**scan)
    assert estimator.step().status == "solved"


def test_a_skipped_column_is_a_warning_at_the_callers_line(three_bus, tmp_path):
    export = tmp_path / "export.csv"
    export.write_text("time,V1,stranger\n0,1.0,5\n")
    with pytest.warns(truebus.InputWarning) as caught:
        assert len(list(truebus.Estimator(three_bus).run(export))) == 1
    assert any("stranger" in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}
