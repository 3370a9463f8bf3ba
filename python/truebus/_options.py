"""Keyword arguments as the options that the Java library declares."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import TypeAlias

from ._errors import RefusalError
from ._jvm import Calls, Java, installation, java_class, java_map

Option: TypeAlias = str | float | Iterable[str | int] | Mapping[str, str | float] | None


def estimate_settings(options: Mapping[str, Option]) -> Java:
    """The options of `estimate`, over the defaults of a custom distribution."""
    entries = java_class("org.truebus.engine.run.EstimateOptions").ALL
    declared = [str(entry.option().key()) for entry in entries]
    texts = _distribution_defaults() | _texts(options, declared, "\n")
    return java_class("org.truebus.core.plugin.Settings")(java_map(texts))


def reading_with(options: Mapping[str, Option]) -> Calls:
    """Calls that read files with these options of the formats."""
    return Calls(_texts(options, _format_options(), ",") if options else None)


def _texts(
    options: Mapping[str, Option], declared: Collection[str], separator: str
) -> dict[str, str]:
    texts = {}
    for name, value in options.items():
        key = name.replace("_", "-")
        if key not in declared:
            names = ", ".join(sorted(each.replace("-", "_") for each in declared))
            raise RefusalError(f"there is no option '{name}'; the options are {names}")
        if value is not None:
            texts[key] = _text(value, separator)
    return texts


def _text(value: object, separator: str) -> str:
    if isinstance(value, Mapping):
        return separator.join(f"{k}={_text(v, ',')}" for k, v in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return separator.join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


@cache
def _format_options() -> frozenset[str]:
    keys: set[str] = set()
    for plugin in Calls().truebus.plugins().formats():
        try:
            keys.update(str(option.key()) for option in plugin.create().options())
        except java_class("org.truebus.core.plugin.PluginException"):
            continue  # It is reported when a file is read.
    return frozenset(keys)


def _distribution_defaults() -> dict[str, str]:
    file = installation().home / "distribution.properties"
    properties = java_class("java.util.Properties")()
    if file.is_file():
        properties.load(java_class("java.io.StringReader")(file.read_text("utf-8")))
    defaults = {
        str(key).removeprefix("default."): str(properties.getProperty(key))
        for key in properties.stringPropertyNames()
        if str(key).startswith("default.")
    }
    # Unlike a user's pairs, these must not fail with a plug-in that lacks one.
    defaults["set-by-default"] = defaults.pop("set", "")
    return defaults
