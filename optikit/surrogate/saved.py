"""A trained surrogate, and its file: one JSON document of plain numbers."""

import json
import logging
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import ValidationError

from optikit.core.display import Displayable
from optikit.errors import InputError
from optikit.files.atomic import replacing
from optikit.files.text import read_text
from optikit.surrogate.content import Content
from optikit.surrogate.shipped import locate

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
_MARK = "optikit surrogate"
_MAX_BYTES = 200_000_000


class Surrogate(Displayable):
    """A quick approximation of a model, as `train_surrogate` and `load_surrogate` return it.

    Example:
        >>> study = optikit.Study(
        ...     model="eahe.tee",
        ...     variables={"depth": {"low": 1, "high": 4, "steps": 12}},
        ...     objectives={"thermal_potential": "max"},
        ... )
        >>> results = optikit.run(study, out="results/depth", workers=1)
        >>> surrogate = optikit.train_surrogate("results/depth", outputs=["thermal_potential"])
        >>> len(surrogate.predict({"depth": [2.0, 2.5]}))
        2
        >>> surrogate.save("depth.json")
    """

    def __init__(self, content: Content) -> None:
        self._content = content

    def __repr__(self) -> str:
        return f"<Surrogate of {self._content.source}, from {self._content.rows} rows>"

    @property
    def scores(self) -> "pd.DataFrame":
        """A row an output: its method, and its r2, rmse, largest_error and coverage on held-out rows."""
        import pandas as pd

        names = ("r2", "rmse", "largest_error", "coverage")
        rows = {
            each.name: {"method": each.method}
            | {name: getattr(each.held_out, name, np.nan) for name in names}
            for each in self._content.outputs
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    @property
    def formulas(self) -> dict[str, str]:
        """By output, if a correlation was asked for."""
        return {each.output: each.formula for each in self._content.correlations}

    def predict(self, designs: "Mapping[str, Any] | pd.DataFrame") -> "pd.DataFrame":
        """A row a design: each output with its _sd and 95 % interval (_low, _high), then `extrapolation`.

        `designs` is a DataFrame, or maps each input to a value or a list. Warns outside the training range.
        """
        import pandas as pd

        from optikit.surrogate.queries import given_columns

        columns = given_columns(self._content, designs)
        index = designs.index if isinstance(designs, pd.DataFrame) else None
        table = pd.DataFrame(self._content.predict(columns), index=index)
        for sentence in self._content.outside(columns):
            warnings.warn(sentence, stacklevel=2)
        return table

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write it to a .json file. Raises InputError if that exists, unless `overwrite`."""
        check_destination(Path(path), overwrite)
        parts = (f"{json.dumps(key)}: {_compact(value)}" for key, value in self._content.model_dump().items())
        with replacing(Path(path)) as scratch:
            scratch.write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")


def load_surrogate(path: str | PathLike[str]) -> Surrogate:
    """Read a saved surrogate. No code in the file is run.

    Args:
        path: Its .json file, or one of optikit's own, such as "optikit:block_grid_full.json".

    Raises:
        InputError: The file is damaged, or comes from a newer optikit.

    Example:
        >>> optikit.load_surrogate("optikit:block_grid_full.json")
        <Surrogate of block.grid at full fidelity, from ... rows>
    """
    return Surrogate(read_content(Path(path)))


def read_content(path: Path) -> Content:
    """Also logs its model's notices."""
    content = parse_content(locate(path))
    for notice in content.source.notices:
        logging.getLogger("optikit").warning(notice)
    return content


def parse_content(path: Path) -> Content:
    text = read_text(path, _MAX_BYTES)
    remedy = "Restore it from a copy, or train it again."
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        document = None
        if _MARK in text[:100]:
            raise InputError(f"this surrogate is damaged or incomplete. {remedy}", file=path) from None
    if not isinstance(document, dict) or document.get("kind") != _MARK:
        raise InputError("not a saved surrogate. Make one with `optikit surrogate train`.", file=path)
    if isinstance(number := document.get("format"), int) and number > FORMAT:
        raise InputError(
            f"has format {number}, and this optikit reads up to {FORMAT}. Upgrade optikit.", file=path
        )
    try:
        return Content.model_validate(document)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))[:100] or "outputs"
        raise InputError(f"this surrogate is damaged, at {place}. {remedy}", file=path) from None


def check_destination(path: Path, overwrite: bool) -> None:
    if path.suffix.lower() != ".json" or path.is_dir():
        raise InputError("a surrogate is saved as a .json file. Name one.", file=path)
    if path.exists() and not overwrite:
        raise InputError(
            "already exists. Name another file, or add --force (overwrite=True in Python).", file=path
        )


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))
