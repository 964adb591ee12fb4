"""A steady two-layer zone network: rooms, fires, openings and 1-D shafts. See docs/shafts.md.

Any rooms, on any floors, can be joined. `state.stacks` holds each shaft's profiles along its height.

Example:
    >>> from optikit.models.shaft.zones.network import OUTSIDE, Fire, Lining, Network, Opening, Room
    >>> from optikit.models.shaft.zones.steady import solve
    >>> fire = Fire(heat_release=100e3, diameter=0.5)
    >>> room = Room("office", 4.0, 3.0, 2.5, Lining(conductance=20.0), fire)
    >>> state = solve(Network((room,), (Opening("door", "office", OUTSIDE, width=0.8, height=2.0),)))
    >>> 0 < state.openings["door"].neutral_plane < 2.0
    True
"""
