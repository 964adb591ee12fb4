"""Writes models.md from the models' own declarations."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from optikit.core.model import Input, Output
from optikit.models.registry import MODELS

HEADERS = {Input: ("input", "default", "unit", "valid", "meaning"), Output: ("output", "unit", "meaning")}
INTRODUCTION = """# Model reference

Look up any input or output of a built-in model. This command prints the same for one model:

```sh
optikit models eahe.tee
```

<!-- Written by make_models.py from the models' declarations. -->"""


def table(rows: Iterable[Input | Output], headers: Sequence[str]) -> str:
    cells = [(f"`{name}`", *rest) for name, *rest in (row.columns() for row in rows)]
    first, *lines = (f"| {' | '.join(row)} |" for row in (headers, *cells))
    return "\n".join([first, "|---" * len(headers) + "|", *lines])


def tables(owner: str, declared: Sequence[Input | Output], seen: dict[tuple[str, ...], str]) -> Iterator[str]:
    """A row that is in `seen` is only named, with the model that lists it. The others are added to `seen`."""
    for kind, headers in HEADERS.items():
        own = [each for each in declared if isinstance(each, kind)]
        if new := [each for each in own if each.columns() not in seen]:
            yield table(new, headers)
        for other in dict.fromkeys(seen[each.columns()] for each in own if each not in new):
            names = [f"`{each.name}`" for each in own if seen.get(each.columns()) == other]
            yield f"{headers[0].capitalize()}s as in {other}: {', '.join(names)}."
        seen |= {each.columns(): owner for each in new}


def page() -> str:
    parts = [INTRODUCTION]
    seen: dict[tuple[str, ...], str] = {}
    models = [MODELS.get(name) for name in MODELS.names()]
    for family in dict.fromkeys(model.name.partition(".")[0] for model in models):
        members = [model for model in models if model.name.startswith(f"{family}.")]
        shared = [
            each
            for each in (*members[0].inputs, *members[0].outputs)
            if all(each in (*model.inputs, *model.outputs) for model in members)
        ]
        parts.append(f"## Every `{family}` model" if shared else f"## The `{family}` models")
        parts += tables(f"[every `{family}` model](#every-{family}-model)", shared, seen)
        for model in members:
            own = [each for each in (*model.inputs, *model.outputs) if each not in shared]
            parts += [f"### `{model.name}`", f"{model.summary}. Fidelities: {', '.join(model.solvers)}."]
            parts += tables(f"[`{model.name}`](#{model.name.replace('.', '')})", own, seen)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("models.md").write_text(page(), encoding="utf-8")
