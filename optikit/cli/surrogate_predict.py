import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optikit.cli.surrogate_train import Decimal, Force, Sheet
from optikit.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from optikit.surrogate.content import Content


def predict(
    surrogate: Annotated[Path, typer.Argument(metavar="SURROGATE", help="The surrogate's .json file.")],
    table: Annotated[
        Path | None, typer.Argument(metavar="[TABLE]", help="A CSV or xlsx file with one row per design.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set one input to the same value in every design."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the predictions to this CSV file instead of printing them."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    sheet: Sheet = None,
    decimal: Decimal = None,
    force: Force = False,
) -> None:
    """Predict outputs with their 95 % intervals, for one design or a table of them."""
    import pandas as pd

    from optikit.cli.assignments import read_assignments, read_inputs
    from optikit.evaluation.inputs import accept_all
    from optikit.files.categories import category_key
    from optikit.files.tables import read_table
    from optikit.store.exports import formulas_escaped, write_csv
    from optikit.surrogate.model import content_model
    from optikit.surrogate.queries import given_columns, table_columns
    from optikit.surrogate.saved import read_content

    if out and (out.suffix.lower() != ".csv" or (out.exists() and not force)):
        raise InputError("name a new .csv file, or add --force to replace one.", file=out)
    content = read_content(surrogate)
    model = content_model(content, surrogate)
    texts = read_assignments("--set", settings or [])
    chosen = {  # a category is text, even if it looks like a number
        each.name: texts.pop(each.name)
        for each in content.inputs
        if each.name in texts and category_key(texts[each.name]) in map(category_key, each.choices)
    }
    others = read_inputs(model, [f"{name}={text}" for name, text in texts.items()])
    given = accept_all(model, others, Path.cwd()) | chosen
    given.pop("extrapolate", None)
    if table:
        columns = table_columns(content, read_table(table, sheet=sheet, decimal=decimal), given)
    else:
        columns = given_columns(content, given)
    predicted = pd.DataFrame(content.predict(columns))
    whole = pd.concat([pd.DataFrame(columns), predicted], axis=1)
    if out:
        write_csv(whole, out)
        print(f"Wrote {out}")
    elif as_json:
        print(json.dumps(whole.to_dict("records") if table else predicted.iloc[0].to_dict(), indent=2))
    elif table:
        print(formulas_escaped(whole).to_csv(index=False, lineterminator="\n"), end="")
    else:
        _print_one(content, predicted.iloc[0])
    for sentence in content.outside(columns):
        print(
            f"Warning: {sentence} The predicted values and their intervals cannot be trusted there.",
            file=sys.stderr,
        )


def _print_one(content: "Content", values: "pd.Series") -> None:
    from optikit.cli.terminal.display import print_table

    rows = []
    for each in content.outputs:
        value, low, high = (f"{values[each.name + suffix]:.6g}" for suffix in ("", "_low", "_high"))
        rows.append((each.name, value, f"{low} to {high}", each.unit))
    print_table(["output", "value", "95 % interval", "unit"], rows)
