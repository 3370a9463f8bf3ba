"""Starts Java, and turns its exceptions and warnings into Python's."""

import os
import shlex
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import jpype

from ._errors import (
    InputError,
    InputWarning,
    InstallationError,
    PluginError,
    Problem,
    RefusalError,
    TrueBusError,
)
from ._installation import Installation

# An object of the Java runtime, of which a type checker knows nothing.
Java: TypeAlias = Any

# Debian keeps JPype's own jar apart from its module.
_DEBIAN_JAR = Path("/usr/share/java/org.jpype.jar")
_NEEDS_JAVA = "TrueBus needs Java 17 or later: install it, or set JAVA_HOME"
_STARTING = threading.Lock()

installation = cache(Installation.find)


@cache
def java_class(name: str) -> Java:
    """A class of TrueBus or of the runtime. The first call starts Java."""
    with _STARTING:
        loader = _loader()
    return jpype.JClass(name, loader=loader)


@cache
def _loader() -> Java:
    """A loader of our own also works in a runtime that another package started."""
    paths = installation().class_path()
    if not jpype.isJVMStarted():
        _start()
    lang = jpype.JPackage("java").lang
    version = str(lang.System.getProperty("java.specification.version"))
    if int(version.split(".")[0]) < 17:
        raise InstallationError(f"{_NEEDS_JAVA}. This is Java {version}")
    urls = [jpype.JClass("java.io.File")(str(path)).toURI().toURL() for path in paths]
    return jpype.JClass("java.net.URLClassLoader")(
        jpype.JArray(jpype.JClass("java.net.URL"))(urls),
        lang.ClassLoader.getPlatformClassLoader(),
    )


def _start() -> None:
    own_jar = Path(jpype.__file__).parent.parent / _DEBIAN_JAR.name
    if not own_jar.exists() and _DEBIAN_JAR.exists():
        jpype.addClassPath(_DEBIAN_JAR)
    options = shlex.split(os.environ.get("JAVA_OPTS", ""), posix=os.name == "posix")
    try:
        jpype.startJVM(jpype.getDefaultJVMPath(), *options, interrupt=False)
    except (OSError, RuntimeError, ValueError) as error:
        advice = "check JAVA_OPTS" if options else _NEEDS_JAVA
        cause = str(error).strip()
        raise InstallationError(f"Java did not start ({cause}); {advice}") from error


def java_map(texts: Mapping[str, str]) -> Java:
    return java_class("java.util.HashMap")(dict(texts))


class Calls:
    """A context for calls into Java. Its `truebus` reports warnings to it."""

    def __init__(self, read_options: Mapping[str, str] | None = None) -> None:
        self._warnings: list[str] = []
        settings = java_class("org.truebus.core.plugin.Settings")
        self.truebus = (
            java_class("org.truebus.engine.TrueBus")()
            .withReadOptions(settings(java_map(read_options or {})))
            .withWarnings(self.warn)
        )

    def warn(self, message: object) -> None:
        # Raised later: a filter may make it an exception, which must not cross Java.
        self._warnings.append(str(message))

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except jpype.JException as error:
            translated = _translate(error)
            users_fault = isinstance(translated, (InputError, RefusalError))
            raise translated from (None if users_fault else error)
        finally:
            while self._warnings:
                # The levels are this method, contextlib, our caller, and the user.
                warnings.warn(self._warnings.pop(0), InputWarning, stacklevel=4)


def _translate(error: Java) -> Exception:
    message = str(error.getMessage())
    if isinstance(error, java_class("org.truebus.io.InputException")):
        return InputError(
            message,
            [
                Problem(str(each.file()), int(each.line()), str(each.message()))
                for each in error.problems()
            ],
        )
    if isinstance(error, java_class("org.truebus.core.plugin.RefusalException")):
        return RefusalError(message)
    if isinstance(error, java_class("org.truebus.core.plugin.PluginException")):
        return PluginError(message)
    if isinstance(error, java_class("java.nio.file.InvalidPathException")):
        return InputError(f"{message}; a name that is not ASCII needs a UTF-8 locale")
    if isinstance(error, java_class("java.io.IOException")):
        return OSError(message)
    if isinstance(error, java_class("java.lang.OutOfMemoryError")):
        return MemoryError("Java needs more memory; set JAVA_OPTS=-Xmx4g, for example")
    return TrueBusError(f"TrueBus failed; please report it: {error.toString()}")
