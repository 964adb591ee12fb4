"""From what a user calls a model to the model, saved surrogates included."""

from collections.abc import Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from optikit.core.model import Model
from optikit.errors import InputError
from optikit.evaluation import single
from optikit.evaluation.loader import ModelReference, load_model


def find_model(reference: ModelReference | PathLike[str], folder: Path) -> Model:
    """Whatever `load_model` takes, or the path of a surrogate's .json file, relative to `folder`."""
    name = fspath(reference) if isinstance(reference, PathLike) else reference
    if not (isinstance(name, str) and name.lower().endswith(".json")):
        return load_model(name, folder)
    from optikit.surrogate.model import surrogate_model

    try:
        return surrogate_model(folder / name)
    except InputError as error:  # its mention is the place to mend
        raise InputError(str(error)) from None


def load_named(name: Any, folder: Path) -> Model:
    """The model that a study gives as `model`, whatever the user wrote there."""
    if not isinstance(name, str | Model) and not callable(name):
        raise InputError(f'should be a name such as "eahe.tee" or "my_model.py:evaluate", not {name!r}.')
    return find_model(name, folder)


def evaluate(
    model: ModelReference | PathLike[str],
    inputs: Mapping[str, Any] | None = None,
    fidelity: str | None = None,
) -> dict[str, Any]:
    """Solve one design in this process. Nothing is stored.

    Args:
        model: A model's name, a function, a `Model`, or a surrogate's .json file. "file.py:name" names
            a function or a `Model` in that file.
        inputs: Values by input name. A number is in the unit that the model declares, and text may carry
            its own unit, as in "110 mm". Inputs that are left out take the model's defaults.
        fidelity: "standard", "reduced" or "full". The default is the model's first.

    Returns:
        The outputs by name, in the units that `optikit models` lists. Each is a number (NaN if it is
        empty), a text or a numpy array. A function's bare number is named "value".

    Raises:
        InputError: A name or a value is wrong.
        InvalidDesign: The geometry is impossible.
        SolverFailed: The solver did not converge.

    Example:
        >>> outputs = optikit.evaluate("eahe.tee", {"depth": "250 cm"}, fidelity="reduced")
        >>> outputs["pressure_drop"] > 0
        True
    """
    return single.evaluate(find_model(model, Path.cwd()), inputs, fidelity)
