"""The rooms in which the `reduced` fidelity's rules for the jet hold.

The limit on the Reynolds number is published. The others were chosen by comparing `reduced` with `full`, and
`benchmarks/room_fidelities.py` checks them on other rooms.

References:
    Topp, C., Nielsen, P. V. and Davidson, L. (2000). Room airflows with low Reynolds number effects.
        Proceedings of Roomvent 2000, volume 1, 541-546.
"""

from optikit.models.room import jet
from optikit.models.room.geometry import VentilatedRoom
from optikit.physics.air import reynolds_number

_MIN_REYNOLDS = 500  # of the slot; slower jets decay otherwise (abstract of Topp, Nielsen and Davidson, 2000)
_MAX_MOMENTUM_LENGTHS = 2.0  # in the room's length
_MAX_CEILING_GAP = 0.05  # of the room's height
_MIN_ASPECT, _MAX_ASPECT = 1.5, 3.5  # the room's length over its height
_MIN_RETURN_WIDTH, _MIN_SLOT_GAP = 2, 5  # in supply widths; a return under the supply must meet one of them


def in_range(room: VentilatedRoom, mixed: float) -> bool:
    """Whether a turbulent jet runs along the whole ceiling, in a room whose air is at `mixed` °C."""
    supply = room.supply
    return (
        reynolds_number(room.air, room.supply_velocity, supply.width) >= _MIN_REYNOLDS
        and supply.surface.endswith("wall")
        and room.height - supply.end <= _MAX_CEILING_GAP * room.height
        and _MIN_ASPECT <= room.length / room.height <= _MAX_ASPECT
        and _momentum_lengths(room, mixed) <= _MAX_MOMENTUM_LENGTHS
        and not _short_circuits(room)
    )


def _momentum_lengths(room: VentilatedRoom, mixed: float) -> float:
    """The room's length over M / B^(2/3), the distance in which buoyancy overtakes a plane jet's momentum."""
    momentum = room.airflow * room.supply_velocity
    return float(room.length * abs(jet.buoyancy_flux(room, mixed)) ** (2 / 3) / momentum)


def _short_circuits(room: VentilatedRoom) -> bool:
    """Whether the return takes air from a ceiling jet before it has mixed."""
    supply, extract = room.supply, room.extract
    if extract.surface == "ceiling":
        distance = extract.start if supply.surface == "near_wall" else room.length - extract.end
        return distance < room.length / 2
    if extract.surface != supply.surface:
        return False
    narrow = extract.width < _MIN_RETURN_WIDTH * supply.width
    return extract.start > supply.start or (
        narrow and supply.start - extract.end < _MIN_SLOT_GAP * supply.width
    )
