"""A model named as "file.py:function", or as "file.py:MODEL" for an `optikit.Model`."""

import ast
import hashlib
import importlib
import inspect
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from optikit.core.model import Inputs, Model
from optikit.errors import InputError, unknown
from optikit.evaluation.executor import Workload
from optikit.evaluation.function.python_function import function_model
from optikit.evaluation.function.sources import Sources
from optikit.evaluation.function.state import ModuleState
from optikit.evaluation.function.transport import Transport, transport
from optikit.evaluation.function.version import with_state


class FileFunction:
    """A proxy for the function, which imports it from the snapshot wherever it is called."""

    def __init__(self, sources: Sources, name: str) -> None:
        self.sources, self.name = sources, name
        self._function: Callable[..., Any] | None = None
        self._changes: Transport | None = None

    def state(self) -> ModuleState:
        return ModuleState(sources=self.sources, name=self.name)

    def __getstate__(self) -> dict[str, Any]:
        changes = self._changes or transport(self.state(), None, frozenset(self.sources.modules))
        return vars(self) | {"_changes": changes, "_function": None}

    def prepare_in_worker(self, folder: Path) -> None:
        if self._function is None:
            self.sources.folder = folder  # on a cluster, a scratch folder stands for the study's
            self.sources.install()
            if self._changes:
                self._changes.load()
            self._function = self._in(importlib.import_module(self.sources.main))

    def __call__(self, **inputs: Any) -> Any:
        if self._function is not None:
            return self._function(**inputs)
        state = self.state() if self.sources.modules.keys() & sys.modules.keys() else None
        with _imported(self.sources, keep=state.modules if state and state.changed else ()) as module:
            return self._in(module)(**inputs)

    def _in(self, module: Any) -> Callable[..., Any]:
        found = getattr(module, self.name)
        if isinstance(found, Model):
            return lambda fidelity, inputs: found.solvers[fidelity](inputs)
        function: Callable[..., Any] = found
        return function


@dataclass(frozen=True)
class FileSolver:
    """A proxy for one solver of a `Model` in a file."""

    function: FileFunction
    fidelity: str

    def __call__(self, inputs: Inputs) -> Any:
        return self.function(fidelity=self.fidelity, inputs=inputs)

    def prepare(self, workload: Workload) -> None:
        self.function.prepare_in_worker(workload.folder)


def file_model(path: Path, name: str, folder: Path) -> Model:
    """Import `path` once, from the study's `folder`, to learn what its function or `Model` takes."""
    sources = Sources(path, folder)
    digest = hashlib.sha256(name.encode())
    for _, source in sorted(sources.modules.values()):
        digest.update(hashlib.sha256(source.encode()).digest())
    proxy = FileFunction(sources, name)
    with redirect_stdout(sys.stderr), _imported(sources) as module:
        found = getattr(module, name, None)
        if isinstance(found, Model):
            version = {level: found.version_at(level) + digest.hexdigest() for level in found.solvers}
            solvers = {level: FileSolver(proxy, level) for level in found.solvers}
            model = replace(found, version=version, solvers=solvers)
        elif callable(found):
            outputs = _literal_outputs(sources.modules[sources.main][1], name)
            model = function_model(found, proxy=proxy, version=digest.hexdigest(), outputs=outputs)
        else:
            own = [
                key
                for key, value in vars(module).items()
                if isinstance(value, Model)
                or (inspect.isfunction(value) and value.__module__ == module.__name__)
            ]
            raise InputError(unknown(f"function in {path.name}", name, own))
    return with_state(model, proxy.state)


@contextmanager
def _imported(sources: Sources, keep: Iterable[str] = ()) -> Iterator[Any]:
    """The model's module as a worker would see it, leaving this process as it was."""
    before = Path.cwd()
    with sources.installed(keep):
        os.chdir(sources.folder)
        try:
            try:
                module = importlib.import_module(sources.main)
            except (Exception, SystemExit) as error:
                raise _import_error(error, sources) from None
            yield module
        finally:
            os.chdir(before)


def _import_error(error: BaseException, sources: Sources) -> InputError:
    own = {str(sources.path(name)) for name in sources.modules}
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in own]
    file, line = (frames[-1].filename, frames[-1].lineno) if frames else (sources.path(sources.main), None)
    return InputError(f"importing it raised {type(error).__name__}: {error}", file=file, line=line)


def _literal_outputs(source: str, name: str) -> tuple[str, ...] | None:
    """The output names, if every `return` spells them out: then a misspelt objective costs no solving."""
    functions = [
        node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef) and node.name == name
    ]
    if len(functions) != 1 or functions[0].decorator_list:
        return None
    keys = []
    for node in _returns(functions[0]):
        if not isinstance(node.value, ast.Dict):
            return None
        keys += node.value.keys
    names = [key.value for key in keys if isinstance(key, ast.Constant) and isinstance(key.value, str)]
    return tuple(dict.fromkeys(names)) if names and len(names) == len(keys) else None


def _returns(parent: ast.AST) -> Iterator[ast.Return]:
    """A function's own, not those of functions inside it."""
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, ast.Return):
            yield node
        elif not isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            yield from _returns(node)
