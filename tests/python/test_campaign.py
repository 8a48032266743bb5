"""Campaigns of brittle specimens, and the options of fields."""

import math
from pathlib import Path

import pytest

import weibullkit as wk


def test_effective_sizes_follow_the_flaws() -> None:
    bar = wk.Specimen("bar", wk.make_bend_fields(width=4, depth=3, outer_span=40, inner_span=20))
    fibre = wk.Specimen("fibre", wk.make_tension_fields(diameter=0.01, length=25))
    assert wk.effective_size(wk.Campaign(1, [bar]), bar, 9) == pytest.approx(22 * 12 / 20)
    surface = wk.Campaign(specimens=[bar, fibre], flaws="surface", reference_area=1)
    assert wk.effective_size(surface, bar, 9) == pytest.approx(22 * 4.3)
    assert wk.effective_size(surface, fibre, 9) == pytest.approx(0.25 * math.pi)
    with pytest.raises(wk.InputError, match="width and depth"):
        wk.make_bend_fields(width=4, outer_span=40)


def test_elastic_fields_take_a_criterion() -> None:
    fields = wk.make_fields(
        load=[1], point=[1], volume=[5], stress=[[2, 1, -3, 0, 0, 0]], elastic=True, criterion="independent"
    )
    part = wk.Specimen("part", fields)
    assert wk.effective_size(wk.Campaign(1, [part]), part, 2) == pytest.approx(5 * 1.25)


def test_a_campaign_file_keeps_its_keys(tmp_path: Path) -> None:
    (tmp_path / "f.csv").write_text("load,point,area,s1,peeq\n1,1,4,3,0.1\n2,1,4,5,0.2\n")
    (tmp_path / "c.toml").write_text(
        "reference_area = 2\nleast_stress = 1\n[[specimen]]\nfields = 'f.csv'\nmeasured_strain = 0.15\n"
        "load = { values = [10, 30], name = 'J', unit = 'N/mm' }\n"
    )
    campaign = wk.read_campaign(tmp_path / "c.toml")
    specimen = campaign.specimens[0]
    assert (campaign.flaws, campaign.reference_area, campaign.least_stress) == ("surface", 2, 1)
    assert (specimen.load_name, specimen.load_unit, specimen.measured_strain) == ("J", "N/mm", 0.15)
    assert specimen.step_loads == pytest.approx([10, 30])
    assert wk.effective_size(campaign, specimen, 8) == pytest.approx(4)
