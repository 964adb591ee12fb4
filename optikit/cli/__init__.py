"""The `optikit` command. Each command imports what it needs when it runs, so that --help is instant."""

import functools
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from optikit.cli import (
    ask,
    check,
    evaluate,
    explore,
    export,
    figures,
    front,
    models,
    new,
    run,
    schema,
    sensitivity,
    status,
    surrogate_predict,
    surrogate_train,
    tell,
    validate,
)
from optikit.errors import InputError, OptikitError
from optikit.files.streams import ignoring_write_errors
from optikit.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"optikit {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Design optimisation for building thermal engineering. Start with `optikit new`."""


def _reporting(command: Callable[..., None]) -> Callable[..., None]:
    """Turn our errors into one message and an exit status: 2 for the user's input, 1 for anything else."""

    @functools.wraps(command)
    def wrapped(**arguments: Any) -> None:
        try:
            command(**arguments)
        except BrokenPipeError:
            raise
        except (OptikitError, OSError) as error:
            print(f"Error: {error}", file=sys.stderr)
            raise typer.Exit(2 if isinstance(error, InputError) else 1) from None
        except KeyboardInterrupt:
            print(
                "Interrupted. A study keeps its results. Run the same command again to resume it.",
                file=sys.stderr,
            )
            raise typer.Exit(1) from None

    return wrapped


for _command in (
    new.new,
    check.check,
    run.run,
    ask.ask,
    tell.tell,
    status.status,
    front.front,
    explore.explore,
    export.export,
    figures.figures,
    sensitivity.sensitivity,
    evaluate.evaluate,
    models.models,
    schema.schema,
    validate.validate,
):
    app.command()(_reporting(_command))

_surrogate = typer.Typer(
    no_args_is_help=True, help="Train a surrogate (a fast approximation of a model), or predict with one."
)
for _subcommand in (surrogate_train.train, surrogate_predict.predict):
    _surrogate.command()(_reporting(_subcommand))
app.add_typer(_surrogate, name="surrogate")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy console cannot show every unit
    with ignoring_write_errors("stderr"):
        app(prog_name="optikit")
