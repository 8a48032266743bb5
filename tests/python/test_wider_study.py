"""Own estimators, `draw`, the truths and `plan`, from Python."""

import pickle
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

import weibullkit as wk


def regression(samples):
    n = samples.shape[1]
    y = np.log(-np.log1p(-np.arange(1, n + 1) / (n + 1)))
    x = np.log(samples)
    centred = x - x.mean(1, keepdims=True)
    shape = centred @ y / (centred**2).sum(1)
    return shape, np.exp(x.mean(1) - y.mean() / shape)


@pytest.mark.parametrize("more", [{}, {"second": (4, 1.5), "noise": 0.02, "replicates": 140_000}])
def test_a_regression_in_numpy_is_lr_mean(more, tmp_path):
    result = wk.study(**{"sizes": [10], "estimators": [regression, "lr-mean"], "replicates": 20_000} | more)
    own, built_in = result.table()
    assert own["estimator"] == "regression"
    assert list(own)[2:] == pytest.approx(list(built_in)[2:], abs=1e-9)
    assert ("value_coverage" in own.dtype.names) == bool(more)
    assert "regression" in result.save_report(tmp_path).read_text()
    assert pickle.loads(pickle.dumps(result)).table().tolist() == result.table().tolist()


def test_draw_returns_what_an_estimator_sees():
    seen = []

    def mle(samples):
        seen.append(samples)
        return np.where(samples[:, 0] < 0.6, np.nan, 10), np.ones(len(samples))

    with pytest.warns(wk.ResultWarning, match="fits failed"):
        row = wk.study(sizes=7, estimators=mle, replicates=4500, seed=3).results[0]
    drawn = wk.draw(7, 4500, seed=3)
    assert np.array_equal(np.concatenate(seen), drawn)
    assert (row.estimator, row.failed) == ("mle-2", np.sum(drawn[:, 0] < 0.6))
    assert wk.draw(7, 50, seed=3, threshold=1, stop_at=2) == pytest.approx(np.minimum(drawn[:50] + 1, 2))


@pytest.mark.parametrize(
    ("function", "error"),
    [
        (lambda samples: 1 / 0, ZeroDivisionError),
        (lambda samples: None, wk.InputError),
        (lambda samples: samples[:, 0], wk.InputError),
        (lambda samples: (samples, samples), wk.InputError),
        (lambda samples: (samples[1:, 0], samples[:, 0]), wk.InputError),
    ],
)
def test_a_faulty_estimator_ends_the_study(function, error):
    with pytest.raises(error):
        wk.study(sizes=10, estimators=["mle", function], replicates=1e4)


def test_plan_answers_both_questions():
    # The gamma law gives 89.74% at n = 30, and 90.30% at 31.
    precise = wk.plan(within=0.03, quantile=0.01, shape=10, shape_known=True, replicates=3e5)
    assert precise.n == 31
    assert "Test 31 specimens" in precise.summary()
    detecting = wk.plan(second=(3, 1.2), replicates=4000)
    assert all((trial.power >= 0.8) == (trial.n >= detecting.n) for trial in detecting.trials)
    with pytest.raises(wk.InputError, match="not both"):
        wk.plan(noise=0.1, power=0.8, within=0.1)


def test_the_example_finds_a_position_without_bias(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["unbiased_position.py", "10"])
    found = runpy.run_path(str(Path(__file__).parents[2] / "studies" / "unbiased_position.py"))
    row = wk.study(sizes=10, estimators=f"lr-{found['a']}:0.25", replicates=2e5, seed=2).results[0]
    assert abs(row.shape.bias.value) < 1e-3
