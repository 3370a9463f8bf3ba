"""The tests use whichever `truebus` Python imports: PythonIT names a built one."""

import json
import os
import subprocess
from pathlib import Path

import pytest

import truebus
from truebus._installation import Installation

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def home():
    return Installation.find().home


@pytest.fixture(scope="session")
def examples(home):
    return home / "examples"


@pytest.fixture(scope="session")
def shared():
    folder = PROJECT.parent / "shared"
    if not folder.is_dir():
        give_up = pytest.fail if os.environ.get("REQUIRE_SHARED") else pytest.skip
        give_up(f"the reference data is not at {folder}")
    return folder


@pytest.fixture(scope="session")
def three_bus(examples):
    network = truebus.read_network(examples / "three_bus.m")
    return truebus.read_meters(network, examples / "three_bus-meters.csv")


@pytest.fixture(scope="session")
def twelve_bus(examples):
    network = truebus.read_network(examples / "twelve_bus.m")
    return truebus.read_meters(network, examples / "twelve_bus-day/meters.csv")


@pytest.fixture(scope="session")
def day_by_command(home, examples):
    """What the command line makes of the switching day."""
    day = examples / "twelve_bus-day"
    files = [examples / "twelve_bus.m", day / "meters.csv"]
    options = ["--readings", day / "readings.csv", "--zero-injection", "--json"]
    command = [home / "truebus", "estimate", *files, *options]
    return list(map(json.loads, subprocess.check_output(command).splitlines()))
