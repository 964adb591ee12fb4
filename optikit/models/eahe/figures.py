"""Charts of a design's year."""

import numpy as np

from optikit.core.figure import Chart, Series
from optikit.models.eahe.measures import Hourly, monthly_means
from optikit.physics.year import HOURS, MONTH_EDGES

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def monthly_potentials(change: Hourly) -> Chart:
    bars = Series("outlet − inlet", np.arange(1, 13), monthly_means(change), "bars")
    return Chart(
        "Monthly thermal potential", (bars,), "month", "outlet − inlet (K)", tuple(enumerate(MONTHS, 1))
    )


def inlet_and_outlet(inlet: Hourly, change: Hourly, every: int = 1) -> Chart:
    """The year's air temperatures, drawn at `every` so many hours."""
    days = ((np.arange(HOURS) + 0.5) / 24).round(2)
    outlet = np.where(change == 0, np.nan, inlet + change)  # nothing comes out while the fan is off
    series = tuple(
        Series(label, days[::every], values[::every].round(2))
        for label, values in (("inlet", inlet), ("outlet", outlet))
    )
    ticks = tuple(zip((MONTH_EDGES[:-1] / 24).tolist(), MONTHS, strict=True))
    return Chart("Inlet and outlet through the year", series, "month", "air temperature (°C)", ticks)
