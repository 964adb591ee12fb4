from pathlib import Path
from typing import Annotated

import typer


def models(
    model: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="Show this model's inputs and outputs.")
    ] = None,
) -> None:
    """List the models, or describe one."""
    from optikit.cli.terminal.display import print_table
    from optikit.models.registry import MODELS
    from optikit.study.lookup import find_model

    if model is None:
        every = {name: MODELS.get(name) for name in MODELS.names()}
        rows = [(name, ", ".join(each.solvers), each.summary) for name, each in every.items()]
        print_table(["model", "fidelities", "what it is"], rows)
        print("\n`optikit models NAME` shows one model's inputs and outputs.")
        return
    one = find_model(model, Path.cwd())
    print(f"{one.name}: {one.summary}\nFidelities: {', '.join(one.solvers)}")
    print(f"Exports: {', '.join(one.exports)}\n" if one.exports else "")
    print_table(["input", "default", "unit", "valid", "meaning"], [each.columns() for each in one.inputs])
    print()
    print_table(["output", "unit", "meaning"], [each.columns() for each in one.outputs])
