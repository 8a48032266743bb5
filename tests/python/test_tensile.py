"""`tensile` from files and from arrays."""

from pathlib import Path

import numpy as np
import pytest

import weibullkit as wk

CASES = Path(__file__).parents[1] / "tensile" / "cases"


def voce_bar(yield_stress: float) -> wk.TensileRecord:
    plastic = np.concatenate([np.zeros(50), np.linspace(0, 0.3, 300)])
    flow = yield_stress + 250 * (1 - np.exp(-15 * plastic))
    flow[:50] *= np.arange(50) / 50
    return wk.TensileRecord(flow, plastic + flow / 200e3, true_stress=True, true_strain=True)


def test_arrays_give_their_mean_law_and_scatter() -> None:
    result = wk.tensile([voce_bar(390), voce_bar(410)], poisson_ratio=0.28)
    assert result.law is not None
    expected = {"yield_stress": 400, "hardening_stress": 250, "hardening_rate": 15}
    assert result.law.values == pytest.approx(expected, rel=1e-3)
    assert result.standard_deviation.proof_stress == pytest.approx(20 / 2**0.5, rel=0.01)
    assert ", 0.280000\n" in result.calculix_card


def test_a_file_gives_its_properties_and_report(tmp_path: Path) -> None:
    result = wk.tensile(CASES / "polish-cp1250.csv", encoding="cp1250")
    assert result.tensile_strength == pytest.approx(538.2, abs=0.1)
    assert "Rp0.2 = 405.7" in result.summary()
    result.save_report(tmp_path)
    assert (tmp_path / "material.inp").read_text() == result.calculix_card


def test_an_unfinished_test_warns_and_has_no_strength() -> None:
    with pytest.warns(wk.ResultWarning, match="unloaded early"):
        assert wk.tensile(CASES / "interrupted.csv").tensile_strength is None


def test_wrong_arguments_are_refused() -> None:
    with pytest.raises(wk.InputError, match="a value for each"):
        wk.tensile(wk.TensileRecord([0, 1, 2], [0, 1]))
    with pytest.raises(wk.InputError, match="area"):
        wk.tensile(voce_bar(400), area=20)
