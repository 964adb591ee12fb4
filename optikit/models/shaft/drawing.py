"""What the pictures of both shaft models share."""

from optikit.core.figure import Chart, Series

HEIGHT = "height (m)"
_AXES = {
    "Temperature": "temperature (°C)",
    "Velocity": "mean upward velocity (m/s)",
    "Pressure": "pressure above the outside air's (Pa)",
}


def profile_charts(
    place: str, temperatures: list[Series], velocities: list[Series], pressures: list[Series]
) -> tuple[Chart, ...]:
    """One chart a quantity, with the height upwards."""
    return tuple(
        Chart(f"{quantity} along {place}", tuple(series), axis, HEIGHT)
        for (quantity, axis), series in zip(_AXES.items(), (temperatures, velocities, pressures), strict=True)
    )
