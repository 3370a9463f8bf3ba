"""Finds a TrueBus installation, and the jars in it."""

import atexit
import json
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from ._errors import InstallationError

_EQUINOX = "lib/equinox.jar"
_MANIFEST = "META-INF/MANIFEST.MF"

# A distribution; or, in a checkout, what ./truebus and ./build have made.
_PRODUCTS = (".", ".cache/cli", "releng/cli/target/truebus")


@dataclass(frozen=True)
class Installation:
    home: Path
    dropins: Path

    @staticmethod
    def find() -> "Installation":
        named = os.environ.get("TRUEBUS_HOME")
        for root in [Path(named).absolute()] if named else _likely_roots():
            built = [root / each for each in _PRODUCTS]
            built = [home for home in built if (home / _EQUINOX).is_file()]
            if built:
                newest = max(built, key=lambda home: (home / _EQUINOX).stat().st_mtime)
                dropins = os.environ.get("TRUEBUS_DROPINS") or root / "dropins"
                return Installation(newest, Path(dropins).absolute())
        raise InstallationError(
            f"no TrueBus installation was found{f' at {named}' if named else ''}. "
            "Set TRUEBUS_HOME to the folder of an unpacked distribution; "
            "in a checkout, run ./truebus --version once to build it"
        )

    def class_path(self) -> list[Path]:
        """The shipped bundles come first, so that they win over a user's namesakes."""
        bundles = [
            bundle
            for folder in (self.home / "plugins", self.dropins)
            for bundle in sorted(folder.glob("*"))
            if bundle.suffix == ".jar" or (bundle / _MANIFEST).is_file()
        ]
        embedded = [jar for bundle in bundles for jar in _embedded(bundle)]
        return [self.home / _EQUINOX, *bundles, *embedded]


def _likely_roots() -> Iterator[Path]:
    """Around this package; where pip copied it from; where the command is."""
    yield Path(__file__).resolve().parent.parent.parent
    for installed in metadata.distributions(name="truebus"):
        origin = json.loads(installed.read_text("direct_url.json") or "{}")
        url = urlparse(origin.get("url", ""))
        if url.scheme == "file":
            yield Path(url2pathname(url.path)).parent
    if command := shutil.which("truebus"):
        yield Path(command).resolve().parent


def _embedded(bundle: Path) -> list[Path]:
    """The libraries inside a bundle, which Java can load only once unpacked."""
    try:
        if bundle.is_dir():
            return [bundle / n for n in _listed((bundle / _MANIFEST).read_bytes())]
        with zipfile.ZipFile(bundle) as jar:
            names = [n for n in _listed(jar.read(_MANIFEST)) if n in jar.namelist()]
            if not names:
                return []
            folder = tempfile.mkdtemp(prefix="truebus-")
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
            return [Path(jar.extract(name, folder)) for name in names]
    except (zipfile.BadZipFile, KeyError, FileNotFoundError, PermissionError):
        return []  # It is no bundle; "truebus plugins" reports it.


def _listed(manifest: bytes) -> list[str]:
    unwrapped = re.sub(rb"\r?\n ", b"", manifest).decode(errors="replace")
    header = re.search(r"^Bundle-ClassPath:(.*)", unwrapped, re.MULTILINE)
    names = (name.strip() for name in header[1].split(",")) if header else ()
    return [name for name in names if name.endswith(".jar")]
