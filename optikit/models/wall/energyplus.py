"""A wall as EnergyPlus Material and Construction objects."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from optikit.errors import InputError
from optikit.models.wall.layers import WallLayer

CONSTRUCTION = "optikit wall"
_MAX_LAYERS = 10  # of a Construction
_MIN_MASSLESS_RESISTANCE = 0.001  # m² K/W, of a Material:NoMass in Energy+.idd
_EMISSIVITY = 0.9


def write_construction(layers: Sequence[WallLayer], path: Path, absorptance: float) -> None:
    """Layers are given from inside to outside, and written as EnergyPlus takes them, outside first.

    The Construction is named CONSTRUCTION. Every material has this solar absorptance. A layer of no
    density becomes a Material:NoMass, and one of no thickness is left out. A massless layer that is too thin
    for EnergyPlus gives its resistance to a neighbour.
    """
    present = _without_thin_films([layer for layer in reversed(layers) if layer.thickness > 0])
    if len(present) > _MAX_LAYERS:
        raise InputError(f"EnergyPlus takes {_MAX_LAYERS} layers at most, not {len(present)}. Merge some.")
    names = [f"optikit {number} {_idf_name(layer.name)}".strip() for number, layer in enumerate(present, 1)]
    objects = [_material(name, layer, absorptance) for name, layer in zip(names, present, strict=True)]
    labels = ["Outside Layer", *(f"Layer {number}" for number in range(2, len(names) + 1))]
    objects.append(_object("Construction", {"Name": CONSTRUCTION, **dict(zip(labels, names, strict=True))}))
    path.write_text("\n".join(objects), encoding="utf-8")


def _without_thin_films(layers: list[WallLayer]) -> list[WallLayer]:
    """The wall keeps its resistance and its heat capacity, since only a neighbour's conductivity changes."""
    while thin := [
        at
        for at, each in enumerate(layers)
        if not each.capacity and each.resistance < _MIN_MASSLESS_RESISTANCE
    ]:
        film = layers.pop(at := thin[0])
        if not layers:
            raise InputError(
                f"EnergyPlus accepts no massless wall with a resistance under {_MIN_MASSLESS_RESISTANCE:g} "
                f"m² K/W, and this one has {film.resistance:.2g}. Give a layer its density."
            )
        beside = [place for place in (at - 1, at) if 0 <= place < len(layers)]
        place = max(beside, key=lambda place: layers[place].resistance)  # which it changes least
        host = layers[place]
        layers[place] = replace(host, conductivity=host.thickness / (host.resistance + film.resistance))
    return layers


def _idf_name(name: str) -> str:
    """Without what ends a field or starts a comment or macro, and within the 100 bytes of a name."""
    return " ".join(re.sub(r"[^\w.()%+-]", " ", name).split()).encode()[:80].decode(errors="ignore")


def _material(name: str, layer: WallLayer, absorptance: float) -> str:
    head = {"Name": name, "Roughness": "MediumRough"}
    surface = {
        "Thermal Absorptance": _EMISSIVITY,
        "Solar Absorptance": absorptance,
        "Visible Absorptance": absorptance,
    }
    if layer.capacity == 0:
        return _object(
            "Material:NoMass", {**head, "Thermal Resistance {m2-K/W}": layer.resistance, **surface}
        )
    body = {
        "Thickness {m}": layer.thickness,
        "Conductivity {W/m-K}": layer.conductivity,
        "Density {kg/m3}": layer.density,
        "Specific Heat {J/kg-K}": layer.heat_capacity,
    }
    return _object("Material", {**head, **body, **surface})


def _object(kind: str, values: dict[str, str | float]) -> str:
    lines = [f"{kind},"]
    for number, (label, value) in enumerate(values.items(), 1):
        text = (value if isinstance(value, str) else f"{value:.6g}") + (";" if number == len(values) else ",")
        lines.append(f"  {text:<28} !- {label}")
    return "\n".join(lines) + "\n"
