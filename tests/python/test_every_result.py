"""What all results share, and the promise that release 1's programs keep working."""

import copy
import json
import pickle
import runpy
from pathlib import Path

import pytest

import weibullkit as wk

ROOT = Path(__file__).parents[2]
CAMPAIGN = ROOT / "studies/smooth-bars/campaign.toml"
RESULTS = {
    "study": lambda: wk.study(sizes=[5, 10], replicates=1000),
    "fit": lambda: wk.fit([412, 455, 471, 498, 510, 523, 541, 566], replicates=2000),
    "plan": lambda: wk.plan(within=0.3, replicates=2000),
    "calibrate": lambda: wk.calibrate(CAMPAIGN, replicates=0),
    "predict": lambda: wk.predict(CAMPAIGN, shape=20, scale=2500),
    "identify": lambda: wk.identify(ROOT / "studies/tensile-fit/a.toml"),
    "tensile": lambda: wk.tensile(ROOT / "studies/tensile/steel.csv"),
}


@pytest.mark.parametrize("command", RESULTS)
def test_a_result_shows_its_figures_and_saves_its_report(command, tmp_path):
    result = RESULTS[command]()
    assert "<svg" in result._repr_html_()
    assert "<svg" in result.save_report(tmp_path / "new").read_text()
    assert json.loads((tmp_path / "new/result.json").read_text())["command"] == command
    assert len(result.summary(details=True)) >= len(result.summary()) > 100


def test_a_copy_keeps_the_numbers_and_says_that_it_has_no_report(tmp_path):
    result = RESULTS["study"]()
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert twin.results[0].shape.mean == result.results[0].shape.mean
        assert twin._repr_html_() is None
        with pytest.raises(wk.Error, match="no report"):
            twin.save_report(tmp_path)


def test_a_program_of_release_1_still_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = runpy.run_path("tests/compatibility/release-1/program.py")
    assert names["result"].calibrations[0].shape == pytest.approx(26.727693607)
    assert names["study"].table()["mean_ratio"][0] == pytest.approx(1.169556, abs=0.005)
