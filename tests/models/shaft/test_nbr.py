import pytest

from optikit.models.shaft import nbr


def test_the_published_building_meets_every_rule_and_two_of_them_exactly():
    margins = nbr.section_margins(2.0, 0.5, 5) | nbr.vent_margins(1.0, 1.0) | nbr.rise_margins(15.0, 12.0)
    assert list(margins) == [each.name for each in nbr.OUTPUTS]
    assert list(margins.values()) == pytest.approx([0.16, 0, 0.16, 3, 0])


@pytest.mark.parametrize(("vestibules", "required"), [(1, 0.84), (8, 0.84), (9, 0.945), (20, 2.1)])
def test_the_section_grows_with_the_vestibules_beyond_eight(vestibules, required):
    assert nbr.section_margins(1, 1, vestibules)["nbr_shaft_area_margin"] == pytest.approx(1 - required)


def test_a_design_on_the_limit_is_not_failed_by_rounding():
    assert 0.1 * 3 * 2.8 != 0.84
    assert nbr.vent_margins(0.1 * 3, 2.8)["nbr_vent_area_margin"] == 0
    assert nbr.rise_margins(4 * 2.7 + 3, 4 * 2.7)["nbr_rise_margin"] == 0


def test_broken_rules_are_negative_whichever_side_is_longer():
    assert nbr.vent_margins(2.0, 0.4) == nbr.vent_margins(0.4, 2.0)
    assert list(nbr.vent_margins(2.0, 0.4).values()) == pytest.approx([-0.04, -1])
    assert nbr.rise_margins(14, 12) == {"nbr_rise_margin": -1}
