"""Finding and running CFAST."""

import os
import shutil
import subprocess
from pathlib import Path

from optikit.errors import InputError, SolverFailed

MOST_SECONDS = 300.0  # a case takes seconds; one whose time step has collapsed would never end


def find_cfast() -> str:
    """Its full path. Raises InputError, saying how to get it, if it is not on the PATH."""
    found = shutil.which("cfast")
    if found is None:
        raise InputError(
            "the full fidelity of shaft.vestibule runs NIST's CFAST, and no program `cfast` is on the PATH. "
            "Get CFAST 7.7 or later from https://pages.nist.gov/cfast/ and add its folder to the PATH, "
            'or use fidelity "reduced".'
        )
    return os.fspath(Path(found).absolute())


def run_cfast(program: str, folder: Path, timeout: float = MOST_SECONDS) -> None:
    """Run the folder's case.in. A timeout or an interruption kills the program before it is passed on."""
    try:
        done = subprocess.run(
            [program, "case.in"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=timeout,
        )
    except subprocess.TimeoutExpired:
        raise SolverFailed(f"CFAST was stopped after {timeout:g} s.") from None
    except OSError as error:
        raise SolverFailed(f"CFAST could not be started: {error.strerror}.") from None
    log = folder / "case.log"
    said = (done.stdout + (log.read_bytes() if log.exists() else b"")).decode(errors="replace")
    # Some of its errors end with status 0.
    if done.returncode or "Normal exit" not in said:
        lines = [line.strip("* ") for line in said.splitlines() if line.strip()]
        reason = next(
            (line for line in lines if "error" in line.lower()), lines[-1] if lines else "no message"
        )
        raise SolverFailed(f"CFAST stopped with status {done.returncode}: {reason}")
