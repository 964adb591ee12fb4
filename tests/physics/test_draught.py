import pytest

from optikit.physics.draught import draught_rate


@pytest.mark.parametrize(("speed", "category"), [(0.12, 10), (0.19, 20), (0.24, 30)])
def test_iso_7730_summer_speeds_meet_their_categories(speed, category):
    # The standard's limits are for 40 % turbulence, at the cool end of each category's range.
    temperature = {10: 23.5, 20: 23.0, 30: 22.0}[category]
    assert draught_rate(temperature, speed) == pytest.approx(category, abs=1.5)


def test_worked_value():
    assert draught_rate(22, 0.2, 0.1) == pytest.approx(14.36, abs=0.01)


def test_still_or_hot_air_bothers_nobody_and_a_gale_everyone():
    assert draught_rate([20, 40, 20], [0.03, 0.3, 2]).tolist() == [0, 0, 100]
