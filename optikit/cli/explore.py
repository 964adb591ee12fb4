import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer


def explore(
    folders: Annotated[
        list[Path],
        typer.Argument(
            metavar="DIR...",
            help="A run's folder. Give several folders to show their runs in the same plots.",
        ),
    ],
    study: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The run's study file. The sliders need it to call your own model."
        ),
    ] = None,
    surrogate: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="A surrogate for the sliders. Repeat the option for each surrogate."
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=65535,
            help="The port of the local server. Default: 8765, or any free port.",
        ),
    ] = None,
    browser: Annotated[
        bool, typer.Option(help="Open the page in a browser, if the command is run from a terminal.")
    ] = True,
) -> None:
    """Open a run's report from a local server. It updates while the study runs, and has what-if sliders."""
    import threading
    import webbrowser

    from optikit.report.served.server import listen
    from optikit.report.served.session import Session
    from optikit.study.plan import make_plan
    from optikit.study.schema import as_study

    session = Session(folders, make_plan(as_study(study)) if study else None, surrogate or ())
    with listen(session.page, session.calls, port) as server, suppress(KeyboardInterrupt):
        print(
            f"Open {server.url} in a browser. Ctrl-C stops this server. It does not stop a running study.",
            flush=True,
        )
        if browser and sys.stdout.isatty():
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
