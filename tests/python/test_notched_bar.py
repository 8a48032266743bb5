"""Notched bars and the report of `identify`, from Python."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import weibullkit as wk

STUDIES = Path(__file__).parents[2] / "studies"
TINY = wk.NotchedBarMesh(neck_diameter=10, diameter=18, notch_radius=4, length=54, refinement=0.3)
SWIFT = {"young_modulus": 205000.0, "yield_stress": 600.0, "reference_strain": 0.01, "exponent": 0.14}
needs_calculix = pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX is not installed")


def test_a_card_is_read_and_shifted() -> None:
    curve = wk.read_flow_curve(STUDIES / "notched-bars" / "material.inp", yield_stress=700)
    assert curve.young_modulus == 210000
    assert np.asarray(curve.stress)[:2] == pytest.approx([700, 737.624])


@needs_calculix
def test_a_bar_gives_its_weibull_stress(tmp_path: Path) -> None:
    bar = wk.NotchedBar(TINY, wk.make_flow_curve("swift", **SWIFT), reduction=0.2)
    [fields] = wk.make_notched_fields([bar], cache=tmp_path)
    assert list(tmp_path.glob("*.dat"))
    campaign = wk.Campaign(1.25e-4, [wk.Specimen("r4", fields, fractures=[0.2])])
    result = wk.calibrate(campaign, fix_shape=22, replicates=0)
    # One fracture at a known shape puts the scale at its Weibull stress, which a fine mesh finds at 2206.6.
    assert result.calibrations[0].groups[0].scale == pytest.approx(2206.6, rel=0.02)


@needs_calculix
def test_a_force_gives_the_yield_stress() -> None:
    parameters = [wk.ModelParameter(name, value, fixed=True) for name, value in SWIFT.items()]
    parameters[1] = wk.ModelParameter("yield_stress", 550)
    mesh = wk.NotchedBarMesh(10, 18, 4, 54, refinement=0.6)
    curve = wk.MeasuredCurve([0.2], [78175], output="force", notched_bar=mesh)
    result = wk.identify(wk.IdentifyProblem(parameters, [curve], law="swift"))
    assert result.values["yield_stress"] == pytest.approx(600, rel=0.005)


def test_an_identification_has_its_report(tmp_path: Path) -> None:
    result = wk.identify(STUDIES / "tensile-fit" / "a.toml")
    assert "yield_stress = 200" in result.summary()
    assert "<svg" in (result._repr_html_() or "")
    result.save_report(tmp_path)
    assert "*PLASTIC" in (tmp_path / "material.inp").read_text()


def test_a_poor_fit_has_no_card(tmp_path: Path) -> None:
    problem = Path(__file__).parents[1] / "identify" / "data" / "near-zero.toml"
    with pytest.warns(wk.ResultWarning, match='scale = "max"'):
        result = wk.identify(problem)
    assert result.poor_fit
    assert not result.parameters[0].determined
    assert result.parameters[0].plain_standard_error is not None
    result.save_report(tmp_path)
    assert not (tmp_path / "material.inp").exists()
