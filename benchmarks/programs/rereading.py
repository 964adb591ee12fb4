"""How often a program runs when the outputs of a 20-design study change, against its first run.

The program is EnergyPlus on the example study `earth_tube`. Exits with 1 if a change runs it at all.
"""

import sys
import tempfile
import time
from pathlib import Path

import optikit
from optikit.study.shipped import copy_study

DESIGNS = 20


def measure(study: optikit.Study, out: Path, calls: Path) -> tuple[int, float]:
    """The program's runs, and the seconds of the whole study, with its tables and report."""
    calls.write_text("")
    start = time.perf_counter()
    table = optikit.run(study, out, workers=1).table
    seconds = time.perf_counter() - start
    if list(table["status"]) != ["ok"] * DESIGNS:
        sys.exit(f"Not every design was solved: {set(table['message'])}")
    return len(calls.read_text().split()), seconds


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        out, calls = Path(scratch, "out"), Path(scratch, "calls.txt")
        study = optikit.Study.from_file(copy_study("earth_tube", Path(scratch))[0])
        assert study.solver is not None
        count = ["sh", "-c", 'echo run >> "$0"', str(calls)]
        study.solver.command = [count, study.solver.command]
        study.search, study.reference = {"method": "random", "budget": DESIGNS}, None
        outputs = study.solver.model_dump(exclude_unset=True, by_alias=True)["outputs"]
        name, read = next((name, each) for name, each in outputs.items() if "formula" not in each)
        outputs_with_peak = outputs | {"peak": read | {"reduce": "max"}}
        with_cost = outputs_with_peak | {"cost": {"formula": f"price * {name}"}}
        changes = {
            "first run": (outputs, 0.2),
            "one more output": (outputs_with_peak, 0.2),
            "one more formula": (with_cost, 0.2),
            "another price in it": (with_cost, 0.3),
        }
        print("| change | runs of the program | seconds | of the first run |\n|---|---|---|---|")
        measured = []
        for change, (wanted, price) in changes.items():
            study.solver.outputs, study.parameters["price"] = wanted, price
            measured.append(measure(study, out, calls))
            runs, seconds = measured[-1]
            print(f"| {change} | {runs} | {seconds:.1f} | {seconds / measured[0][1]:.2f} |", flush=True)
    return int([runs for runs, _ in measured] != [DESIGNS, 0, 0, 0])


if __name__ == "__main__":
    sys.exit(main())
