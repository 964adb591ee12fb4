"""Writes api.md from the docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

import optikit

_SECTION = re.compile(r"^(Args|Attributes|Returns|Raises|Example|Examples|References):\n", re.MULTILINE)
_HEADINGS = {"Args": "Arguments"}


def sections(docstring: str) -> list[tuple[str, str]]:
    """Each heading with its text. The first has no heading."""
    first, *rest = _SECTION.split(docstring)
    return [("", first), *zip(rest[::2], map(textwrap.dedent, rest[1::2]), strict=True)]


def entries(text: str) -> list[str]:
    """An entry goes on in the indented lines under it."""
    return [" ".join(each.split()) for each in re.split(r"\n(?=\S)", text.strip())]


def described(member: object) -> Iterator[str]:
    for heading, text in sections(inspect.getdoc(member) or ""):
        if heading:
            yield f"**{_HEADINGS.get(heading, heading)}**"
        if heading.startswith("Example"):
            yield f"```text\n{text.strip()}\n```"
        elif heading in ("Args", "Attributes", "Raises"):
            yield "\n".join(re.sub(r"^([\w*, ]+):", r"- `\1`:", each) for each in entries(text))
        else:
            yield "\n\n".join(" ".join(each.split()) for each in text.strip().split("\n\n"))


def call(name: str, function: object) -> str:
    """Without the types, which the arguments' descriptions give in words."""
    assert callable(function)
    own = [
        each for each in inspect.signature(function).parameters.values() if each.name not in ("self", "cls")
    ]
    return f"`{name}{inspect.Signature([each.replace(annotation=each.empty) for each in own])}`"


def page() -> str:
    parts = [
        "# Python reference",
        "Look up anything that `import optikit` offers. In Python, `help` shows the same text:",
        "```python\nimport optikit\n\nhelp(optikit.run)\n```",
        "<!-- Written by make_api.py from the docstrings. -->",
    ]
    names = sorted((name for name in optikit.__all__ if name[0] != "_"), key=lambda name: name[0].isupper())
    for name in names:
        member = getattr(optikit, name)
        parts.append(f"## {'Class' if inspect.isclass(member) else 'Function'} `{name}`")
        parts += [] if inspect.isclass(member) else [call(f"optikit.{name}", member)]
        parts += described(member)
        for inner in sorted(vars(member)) if inspect.isclass(member) else ():
            own = getattr(member, inner, None)
            is_method = inspect.isroutine(own) and callable(own)
            if (
                not inner.startswith(("_", "model_"))
                and (is_method or inspect.isdatadescriptor(own) or hasattr(own, "func"))
                and own.__doc__
            ):
                parts += [
                    f"### `{name}.{inner}`",
                    *[call(inner, own) for _ in range(is_method)],
                    *described(own),
                ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(page(), encoding="utf-8")
