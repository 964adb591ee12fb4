"""The example studies, which `optikit new` copies."""

import os
import shutil
from pathlib import Path

from optikit.errors import InputError, unknown
from optikit.study.toml_file import read_toml

_PACKAGE = Path(__file__).parents[1]


def shipped_studies() -> dict[str, str]:
    """The title of each, by name."""
    return {path.stem: read_toml(path)[1]["name"] for path in sorted(_home().glob("*.toml"))}


def new_study(source: str, target: Path) -> list[Path]:
    """Copy the example study of this name, or write a study of the model at this path. Overwrites nothing."""
    if source in shipped_studies() or not os.path.exists(source):  # noqa: PTH110 - never raises
        if Path(source).suffix or len(Path(source).parts) > 1:
            raise InputError("no such file or folder. Check the path.", file=Path(source))
        return copy_study(source, target)
    from optikit.study.outside import starter_text

    target = _study_path(target)
    if target.exists():
        raise InputError("already exists. Give the new study another name or folder.", file=target)
    if (text := starter_text(Path(source), target)) is None:
        raise InputError(
            "is neither an EnergyPlus model (.idf or .epJSON) nor the folder of an OpenFOAM case. "
            "For another program, write a [solver] table.",
            file=Path(source),
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text, encoding="utf-8")
    return [target]


def copy_study(name: str, target: Path) -> list[Path]:
    """Copy a study, and the folder of the same name that holds its own files. Overwrites nothing."""
    if name not in (names := shipped_studies()):
        raise InputError(unknown("example study", name, names))
    target = _study_path(target)
    copies = {target: _home() / f"{name}.toml"}
    if (_home() / name).is_dir():
        copies[target.parent / name] = _home() / name
    for copy in copies:
        if copy.exists():
            raise InputError("already exists. Give the new study another name or folder.", file=copy)
    target.parent.mkdir(parents=True, exist_ok=True)
    for copy, original in copies.items():
        if original.is_dir():
            shutil.copytree(original, copy, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copyfile(original, copy)
    return list(copies)


def _study_path(target: Path) -> Path:
    if target.is_dir():
        return target / "study.toml"
    return target if target.suffix == ".toml" else target.with_name(f"{target.name}.toml")


def _home() -> Path:
    """In a checkout the studies lie beside the package; a wheel carries them inside it."""
    inside = _PACKAGE / "shipped_studies"
    return inside if inside.is_dir() else _PACKAGE.parent / "studies"
