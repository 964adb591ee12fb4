"""From a model's inputs to a specimen and its conditions."""

from collections.abc import Callable
from dataclasses import fields, replace

from optikit.core.model import Inputs
from optikit.errors import InvalidDesign
from optikit.models.block.cavity_list import EXAMPLE, read_cavities
from optikit.models.block.conditions import Conditions
from optikit.models.block.geometry import CONCRETE, INSULATION, MORTAR, Cavity, Material, Specimen
from optikit.published.blocks import published

Design = Callable[[Inputs], Specimen]
Span = tuple[float, float]  # start and size
_ROUNDING_ALLOWANCE = 1e-4  # m: sizes rounded to a tenth of a millimetre may exceed the space by this much


def conditions(inputs: Inputs) -> Conditions:
    return Conditions(**{each.name: inputs[each.name] for each in fields(Conditions)})


def layout(inputs: Inputs) -> Specimen:
    """Any list of cavities."""
    entries = EXAMPLE if inputs["cavities"] is None else inputs["cavities"]
    return _specimen(inputs, read_cavities(entries, _fill(inputs), inputs["coating_emissivity"]))


def grid(inputs: Inputs) -> Specimen:
    """Equal cavities in rows and columns, between which the inner webs share what room is left."""
    if inputs["published"] is not None:
        inputs = {**inputs, **published()[inputs["published"]].inputs}
    web = inputs["inner_web"] if inputs["void_fraction"] is None else _web_for_voids(inputs)
    length, depth = _cavity_size(inputs, web)
    columns = _spans(inputs["length"], inputs["end_web"], inputs["columns"], length, "length")
    rows = _spans(inputs["thickness"], inputs["face_shell"], inputs["rows"], depth, "thickness")
    filled, coated = inputs["filled_rows"], inputs["coated_rows"]
    if filled + coated > len(rows):
        raise InvalidDesign(
            f"{filled} filled rows and {coated} coated rows do not fit: the block has only {len(rows)}"
        )
    cavities = []
    for row, (y, depth) in enumerate(rows):
        fill = _fill(inputs) if row < filled else None
        coating = inputs["coating_emissivity"] if filled <= row < filled + coated else None
        spans = _staggered(columns) if inputs["staggered"] and row % 2 else columns
        cavities += [Cavity(x, y, length, depth, fill, coating) for x, length in spans]
    return _specimen(inputs, tuple(cavities))


def _inner_sizes(inputs: Inputs) -> tuple[float, float]:
    return inputs["length"] - 2 * inputs["end_web"], inputs["thickness"] - 2 * inputs["face_shell"]


def _cavity_size(inputs: Inputs, web: float) -> tuple[float, float]:
    """Each as given, or else what inner webs of this thickness leave."""
    given, counts = (inputs["cavity_length"], inputs["cavity_depth"]), (inputs["columns"], inputs["rows"])
    webs = [count - 1 for count in counts]
    if inputs["void_fraction"] is not None and not any(n for n, s in zip(webs, given, strict=True) if not s):
        webs = [1, 1]  # with no inner web to take up the difference, the outer walls thicken
    length, depth = (
        size or (inner_size - between * web) / count
        for size, inner_size, between, count in zip(given, _inner_sizes(inputs), webs, counts, strict=True)
    )
    return length, depth


def _web_for_voids(inputs: Inputs) -> float:
    from scipy.optimize import brentq

    columns, rows, wanted = inputs["columns"], inputs["rows"], inputs["void_fraction"]
    shifted_rows = rows // 2 if inputs["staggered"] and columns > 1 else 0

    def voids(web: float) -> float:
        length, depth = (max(size, 0) for size in _cavity_size(inputs, web))
        extra_web = (_inner_sizes(inputs)[0] - columns * length) / max(columns - 1, 1)
        area = depth * (rows * columns * length - shifted_rows * min(extra_web, length))
        return area / (inputs["length"] * inputs["thickness"])

    if voids(0) < wanted:
        raise InvalidDesign(f"these walls leave room for {voids(0):.1%} voids at most, not {wanted:.1%}")
    return float(brentq(lambda web: voids(web) - wanted, 0, inputs["length"] + inputs["thickness"]))


def _spans(whole: float, wall: float, count: int, size: float, dimension: str) -> list[Span]:
    spare = whole - 2 * wall - count * size
    if size <= 0 or spare < -_ROUNDING_ALLOWANCE:
        raise InvalidDesign(f"the cavities and their walls do not fit in the block's {dimension}")
    if count == 1:
        return [((whole - size) / 2, size)]
    return [(wall + n * (size + spare / (count - 1)), size) for n in range(count)]


def _staggered(spans: list[Span]) -> list[Span]:
    """Moved by half a pitch, which leaves a part cavity at each end where there is room for one."""
    if len(spans) == 1:
        return spans
    (first, size), half = spans[0], (spans[1][0] - spans[0][0]) / 2
    whole = [(start + half, size) for start, _ in spans[:-1]]
    return [(first, size - half), *whole, (spans[-1][0] + half, size - half)] if size > half else whole


def _fill(inputs: Inputs) -> Material:
    return replace(INSULATION, conductivity=inputs["fill_conductivity"], density=inputs["fill_density"])


def _specimen(inputs: Inputs, cavities: tuple[Cavity, ...]) -> Specimen:
    same = ("length", "thickness", "height", "courses", "joint_thickness", "mortar_rim", "end_gap")
    return Specimen(
        cavities,
        material=replace(
            CONCRETE,
            conductivity=inputs["concrete_conductivity"],
            density=inputs["concrete_density"],
            emissivity=inputs["emissivity"],
        ),
        mortar=replace(MORTAR, conductivity=inputs["mortar_conductivity"]),
        sealed=inputs["joint"] == "sealed",
        **{name: inputs[name] for name in same},
    )
