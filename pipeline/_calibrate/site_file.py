"""The fitted site file: the keys as they were typed, with the fitted values, and paths from its new folder."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import yaml
from pydantic import BaseModel

from pipeline._calibrate.parameters import value_at
from pipeline._messages.errors import InputError
from pipeline._site.document import MAX_BYTES, parse
from pipeline._site.grounds import NamedGround
from pipeline._site.site import Site
from pipeline._site.uncertainty import key_parts
from pipeline._tables.text import read_text

SITE, DRAWS = "site.yaml", "draws.csv"
_SPELLED = {"retention", "conductivity", "crack_depth"}
_MARK = "# Fitted by `underfoot calibrate`."


class _Dumper(yaml.SafeDumper):
    """Every scalar of a site file is text, so only those that would be read as no value need quotes."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        first: [(tag, pattern) for tag, pattern in known if tag.endswith(":null")]
        for first, known in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }


def typed_keys(site: Site, folder: Path) -> dict[str, Any]:
    """The site's file as plain data. Refuses a `folder` in which the fitted file would replace one of the user's."""
    if (target := folder / SITE).is_file() and (
        target.samefile(site._path) or not target.read_bytes().startswith(_MARK.encode())
    ):
        raise InputError(target, None, "the fitted site would replace this file", "Give `--out` another folder")
    return dict(parse(read_text(site._path, MAX_BYTES), site._path).data)


def site_text(typed: dict[str, Any], fitted: Site, values: Mapping[str, float], folder: Path, warning: str) -> str:
    """The `typed` keys with the `values` that make the `fitted` site, as a file for `folder`."""
    data = _moved(typed, fitted, folder.resolve())
    if fitted._table:
        keys = typed["footings"] if isinstance(typed["footings"], dict) else {}
        data["footings"] = keys | {"file": _moved(None, fitted._table, folder.resolve())}
    for key, value in values.items():
        path, typed_ground, ground = key_parts(fitted, key), data, fitted
        if path[0] == "grounds":
            path, typed_ground, ground = path[2:], data["grounds"][path[1]], value_at(fitted, "grounds")[path[1]]
        if path[0] == "soil":
            layer = ground.soil[int(path[1])].model_dump(mode="json", include=_SPELLED, exclude_none=True)
            typed_ground["soil"][int(path[1])] |= _as_text(layer)
        else:
            surface = typed_ground["hydrology"]["surface"]
            surface = {"cover": surface} if isinstance(surface, str) else surface
            typed_ground["hydrology"]["surface"] = surface | {path[-1]: str(value)}
    uncertainty = data.get("uncertainty", {})
    # A fitted key's own spread was its prior, and the draws take its place.
    others = {key: spread for key, spread in uncertainty.pop("parameters", {}).items() if key not in values}
    data["uncertainty"] = uncertainty | {"draws": DRAWS} | ({"parameters": others} if others else {})
    heading = f"{_MARK} Read report.html, beside this file, before you rely on it.\n"
    if warning:
        heading += f"# {warning}\n"
    return heading + yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)


def _as_text(value: Any) -> Any:
    return {key: _as_text(item) for key, item in value.items()} if isinstance(value, dict) else str(value)


def _moved(typed: Any, loaded: Any, folder: Path) -> Any:
    """A copy of what was `typed`, less its empty keys, with each path of its `loaded` form given from `folder`."""
    if isinstance(loaded, Path):
        path = loaded.parent.resolve() / loaded.name
        relative = Path(os.path.relpath(path, folder)).as_posix() if path.drive == folder.drive else path.as_posix()
        return relative if "/" in relative else f"./{relative}"
    if isinstance(loaded, tuple | list) and loaded:
        if not isinstance(typed, list):
            return _moved(typed, loaded[0], folder)
        return [_moved(item, own, folder) for item, own in zip(typed, loaded, strict=True)]
    if isinstance(loaded, BaseModel):
        loaded = {spec.alias or name: getattr(loaded, name) for name, spec in type(loaded).model_fields.items()}
    if isinstance(typed, dict):
        known = loaded if isinstance(loaded, dict) else {}
        kept = [key for key, item in typed.items() if item is not None or isinstance(known.get(key), NamedGround)]
        return {key: _moved(typed[key], known.get(key), folder) for key in kept}
    return typed
