"""Arithmetic on named values, parsed into plain functions. Nothing here reaches `eval`."""

import ast
import math
import operator
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from optikit.errors import InputError, unknown

MAX_LENGTH = 1000
MAX_DEPTH = 50

_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"abs": abs, "min": min, "max": max}
_FUNCTIONS |= {name: getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "floor", "ceil")}
_FUNCTIONS |= {name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")}
_FUNCTIONS |= {"radians": math.radians, "degrees": math.degrees}

_ROUNDING = 1e-12  # relative: a length of 1.9999999999999998 meets ">= 2"
_EQUATION_ROUNDING = 1e-12  # absolute, for an equation with zero on one side
_COMPARISONS = (ast.LtE, ast.GtE, ast.Lt, ast.Gt, ast.Eq, ast.NotEq)

Term = Callable[[Mapping[str, Any]], Any]

NO_VALUE = (ArithmeticError, ValueError, TypeError, KeyError)
"""What a term raises where it has no value."""


class Terms:
    """Turns syntax trees into functions, noting the names that they use."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.names: list[str] = []
        self.compared_texts: list[tuple[str, str]] = []
        """Each name that is compared with quoted text, and that text."""
        self.numeric_names: set[str] = set()
        """Those of `names` that must be numbers: all but the operands of == and !=."""

    def _term(self, node: ast.expr, numeric: bool = True) -> Term:
        match node:
            case ast.Constant(value=str() as text) if not numeric:
                return lambda _: text
            case ast.Constant(value=int() | float() as number):
                return lambda _: float(number)
            case ast.Name(id="true" | "false" | "pi" as word):
                constant = {"true": 1.0, "false": 0.0, "pi": math.pi}[word]
                return lambda values: values.get(word, constant)
            case ast.Name() | ast.Attribute(value=ast.Name()):  # glass.u is a number of the choice `glass`
                name = ast.unparse(node)
                self.names += [name] if name not in self.names else []
                self.numeric_names |= {name} if numeric else set()
                return lambda values: _number(values[name]) if numeric else values[name]
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as op, operand=operand):
                sign, term = -1.0 if isinstance(op, ast.USub) else 1.0, self._term(operand)
                return lambda values: sign * term(values)
            case ast.BinOp(op=ast.BitXor()):
                raise InputError("write a power with **, not ^.")
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                apply, left, right = _ARITHMETIC[type(node.op)], self._term(node.left), self._term(node.right)
                return lambda values: apply(left(values), right(values))
            case ast.IfExp(test=test, body=body, orelse=orelse):
                chosen, unmet = self._term(body, numeric), self._condition(test, switches=True)
                otherwise = self._term(orelse, numeric)
                return lambda values: otherwise(values) if unmet(values) > 0 else chosen(values)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call(name, arguments)
            case ast.Compare() | ast.BoolOp():
                text = ast.unparse(node)
                raise InputError(
                    f'{text!r} is not allowed here. To make a number of it, write "1 if {text} else 0".'
                )
        raise InputError(f"{ast.unparse(node)!r} is not allowed here. Use names, numbers and + - * / **.")

    def _condition(self, node: ast.expr, switches: bool = False) -> Term:
        """By how much a condition fails. With `switches`, a name that is true or false is a condition too."""
        match node:
            case ast.BoolOp(op=op, values=operands):
                parts = [self._condition(each, switches) for each in operands]
                if switches:
                    return lambda values: _decided(parts, values, by_unmet=isinstance(op, ast.And))
                combine = max if isinstance(op, ast.And) else min
                return lambda values: combine(part(values) for part in parts)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                unmet = self._condition(operand, switches=True)
                return lambda values: float(unmet(values) <= 0)
            case ast.Name() if switches:
                switch = self._term(node)
                return lambda values: float(not switch(values))
            case ast.Compare(
                left=left,
                ops=[ast.In() | ast.NotIn() as op],
                comparators=[ast.List() | ast.Tuple() as listed],
            ):
                item, *options = (self._term(each, numeric=False) for each in (left, *listed.elts))
                wanted = isinstance(op, ast.In)
                self._note_texts([left, *listed.elts])
                return lambda values: float(
                    wanted != any(excess(ast.Eq(), item(values), each(values)) == 0 for each in options)
                )
        links = self._links(node)
        return lambda values: max(excess(op, left(values), right(values)) for op, left, right in links)

    def _links(self, node: ast.expr) -> list[tuple[ast.cmpop, Term, Term]]:
        """The comparisons in a chain such as ``2 <= length <= 4``."""
        if not isinstance(node, ast.Compare) or not all(isinstance(op, _COMPARISONS) for op in node.ops):
            raise InputError(f'{ast.unparse(node)!r} is not a comparison. Write one like "length >= 2".')
        numeric = not all(isinstance(op, ast.Eq | ast.NotEq) for op in node.ops)
        self._note_texts([node.left, *node.comparators])
        terms = [self._term(operand, numeric) for operand in (node.left, *node.comparators)]
        return list(zip(node.ops, terms, terms[1:], strict=False))

    def _note_texts(self, operands: list[ast.expr]) -> None:
        texts = [each.value for each in operands if isinstance(each, ast.Constant)]
        names = [each.id for each in operands if isinstance(each, ast.Name)]
        self.compared_texts += [(name, text) for name in names for text in texts if isinstance(text, str)]

    def _call(self, name: str, arguments: list[ast.expr]) -> Term:
        if name not in _FUNCTIONS:
            raise InputError(unknown("function", name, _FUNCTIONS))
        several = name in ("min", "max")
        if not arguments or several != (len(arguments) > 1):
            raise InputError(f"{name}() takes {'two or more values' if several else 'one value'}.")
        terms = [self._term(argument) for argument in arguments]
        return lambda values: _FUNCTIONS[name](*(term(values) for term in terms))


class Expression(Terms):
    """A value such as ``"bore / 2"``. A lone name or quoted text need not be a number."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.value = self._term(parse(text, 'Write a name, or arithmetic like "bore / 2".'), numeric=False)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return type(self), (self.text,)


class Condition(Terms):
    """A yes-or-no question such as ``"shade == 'overhang'"``."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        tree = parse(text, """Write a comparison like "shade == 'overhang'".""")
        self._unmet = self._condition(tree, switches=True)

    def holds(self, values: Mapping[str, Any]) -> bool:
        """False also where it has no value, as after a division by zero or with a name that is missing."""
        try:
            return self._unmet(values) <= 0
        except NO_VALUE:
            return False

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return type(self), (self.text,)


def _number(value: Any) -> float:
    """NaN is refused, since min, max and a condition would otherwise hide it."""
    if math.isnan(number := float(value)):
        raise ValueError
    return number


def _decided(parts: list[Term], values: Mapping[str, Any], by_unmet: bool) -> float:
    """One unmet part decides `and`, and one met part decides `or`, even if another part has no value."""
    fault = None
    for part in parts:
        try:
            if (part(values) > 0) == by_unmet:
                return float(by_unmet)
        except NO_VALUE as error:
            fault = error
    if fault:
        raise fault
    return float(not by_unmet)


def excess(op: ast.cmpop, left: Any, right: Any) -> float:
    """By how much a comparison fails."""
    if isinstance(left, str) or isinstance(right, str):
        return float((left == right) != isinstance(op, ast.Eq))
    gap = 0.0 if math.isclose(left, right, rel_tol=_ROUNDING) else float(left - right)
    if math.isnan(gap):
        raise ValueError
    if isinstance(op, ast.Eq):
        return abs(gap) if abs(gap) > _EQUATION_ROUNDING else 0.0
    if isinstance(op, ast.NotEq):
        return float(gap == 0)
    if gap == 0 and isinstance(op, ast.Lt | ast.Gt):
        return sys.float_info.epsilon
    return gap if isinstance(op, ast.Lt | ast.LtE) else -gap


def parse(text: str, example: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"longer than the limit of {MAX_LENGTH} characters. Split it into several expressions."
        )
    too_deep = InputError(f"nested deeper than the limit of {MAX_DEPTH}. Simplify it.")
    typed = " ".join(text.replace("≥", ">=").replace("≤", "<=").replace("−", "-").splitlines())
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(typed.replace("\xa0", " ").strip(), mode="eval").body
    except (RecursionError, MemoryError):
        raise too_deep from None
    except (SyntaxError, ValueError) as error:
        if "too many nested" in str(error):
            raise too_deep from None
        raise InputError(f"cannot read {text!r}. {example}") from None
    if isinstance(tree, ast.Tuple):
        raise InputError(
            f"{text!r} holds a comma. Write decimals with a point, and one expression at a time."
        )
    level: list[ast.AST] = [tree]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise too_deep
    return tree
