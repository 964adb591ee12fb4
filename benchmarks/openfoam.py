"""Writing, timing and reading the OpenFOAM cases that the flow solvers are compared with."""

import os
import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from timing import children_time

_CLASSES = {"0/U": "volVectorField", "constant/g": "uniformDimensionedVectorField"}


def write_case(folder: str, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        kind = _CLASSES.get(name, "volScalarField" if name.startswith("0/") else "dictionary")
        path = Path(folder, name)
        path.parent.mkdir(exist_ok=True)
        path.write_text(
            f"FoamFile {{version 2.0; format ascii; class {kind}; object {path.name};}}\n{text}\n"
        )


def run(program: str, folder: str) -> float:
    """The program's processor seconds."""
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
    before = children_time()
    subprocess.run([program, "-case", folder], env=environment, check=True, capture_output=True)
    return children_time() - before


def read_list(path: Path) -> np.ndarray:
    """A file's first list of scalars or vectors, a row each."""
    found = re.search(r"^(\d+)\n\((.*?)\n\)", path.read_text(), re.DOTALL | re.MULTILINE)
    assert found
    return np.array(re.sub("[()]", " ", found[2]).split(), float).reshape(int(found[1]), -1)
