from pathlib import Path
from typing import Annotated

import typer

Sheet = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The sheet to read, if several sheets of the workbook hold tables."),
]
Decimal = Annotated[
    str | None,
    typer.Option(metavar="MARK", help="The decimal mark, '.' or ',', if it is not clear from the table."),
]
Force = Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")]


def train(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A run's folder, or a CSV or xlsx table.")],
    inputs: Annotated[list[str] | None, typer.Option(metavar="A,B", help="A table's input columns.")] = None,
    outputs: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="The outputs to predict. Default for a run: all of them."),
    ] = None,
    categorical: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="Inputs whose numbers are labels of categories, not quantities."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The file to write. Default: surrogates/<SOURCE's name>.json."),
    ] = None,
    correlation: Annotated[
        str | None, typer.Option(metavar="FORM", help="Also fit a formula: linear or power.")
    ] = None,
    fidelity: Annotated[
        str | None, typer.Option(metavar="F", help="The fidelity to train on, if the data have several.")
    ] = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="The random seed for the cross-validation and the fits.")
    ] = 0,
    force: Force = False,
) -> None:
    """Fit a surrogate, report its cross-validation error, and save it with a page of parity plots."""
    from optikit.cli.terminal.display import print_table
    from optikit.errors import InputError
    from optikit.report.surrogate_page import write_surrogate_page
    from optikit.results.training import train_surrogate
    from optikit.surrogate import summary
    from optikit.surrogate.saved import check_destination, read_content

    named = source.resolve().parent if source.suffix == ".sqlite" else source.resolve()
    out = out or Path("surrogates", f"{named.name if named.is_dir() else named.stem}.json")
    check_destination(out, force)
    page = out.with_suffix(".html")
    if page.exists() and not force:
        raise InputError(
            "already exists, and the parity plots would be written to it. Name another file, or add --force.",
            file=page,
        )
    train_surrogate(
        source,
        inputs or (),
        outputs or (),
        categorical=categorical or (),
        fidelity=fidelity,
        correlation=correlation,
        sheet=sheet,
        decimal=decimal,
        seed=seed,
    ).save(out, overwrite=force)
    content = read_content(out)
    write_surrogate_page(content, page)
    print(summary.origin(content), end="\n\n")
    print_table(summary.SCORE_HEADINGS, summary.score_rows(content))
    print()
    print_table(["input", "training range"], [(each.name, each.trained_range) for each in content.inputs])
    for lines in (summary.formulas(content), summary.cautions(content), [f"Wrote {out} and {page}"]):
        if lines:
            print("", *lines, sep="\n")
