"""Finding the jars."""

import json
import zipfile

import pytest

import truebus
from truebus import _installation
from truebus._installation import Installation


@pytest.fixture
def copied_by_pip(monkeypatch, tmp_path):
    """The package lies far from any jar, and nothing points to them."""
    monkeypatch.setattr(_installation, "__file__", str(tmp_path / "site/truebus/x.py"))
    monkeypatch.setattr("sys.path", [str(tmp_path / "site")])
    monkeypatch.delenv("TRUEBUS_HOME", raising=False)
    monkeypatch.setenv("PATH", "")


def test_it_remembers_where_pip_took_it_from(home, copied_by_pip, tmp_path):
    record = tmp_path / "site/truebus-1.0.0.dist-info/direct_url.json"
    record.parent.mkdir(parents=True)
    record.write_text(json.dumps({"url": (home / "python").as_uri()}))
    assert Installation.find().home == home


def test_it_finds_the_command_on_the_path(home, copied_by_pip, monkeypatch):
    monkeypatch.setenv("PATH", str(home))
    assert Installation.find().home == home


def test_it_says_what_to_do_without_an_installation(copied_by_pip):
    with pytest.raises(truebus.InstallationError, match="Set TRUEBUS_HOME"):
        Installation.find()


def test_a_plugins_own_libraries_are_on_the_class_path(home, tmp_path):
    (tmp_path / "broken.jar").write_text("not a jar")
    (tmp_path / "folder.jar").mkdir()
    with zipfile.ZipFile(tmp_path / "plugin.jar", "w") as jar:
        jar.writestr("META-INF/MANIFEST.MF", "Bundle-ClassPath: .,lib/so\r\n lver.jar")
        jar.writestr("lib/solver.jar", "the library")

    *_, plugin, library = Installation(home, tmp_path).class_path()
    assert plugin == tmp_path / "plugin.jar"
    assert library.read_text() == "the library"
