"""Calibrations, predictions, studies and plans of campaigns."""

import math
import pathlib

import pytest

import weibullkit as wk

BARS = pathlib.Path(__file__).parents[2] / "studies" / "smooth-bars" / "campaign.toml"


def plain_campaign(fractures=(), volume=1):
    """One point whose stress is the load."""
    fields = wk.make_fields(load=[0, 1e4], point=[1, 1], volume=[volume] * 2, peeq=[0, 1], s1=[0, 1e4])
    return wk.Campaign(1, [wk.Specimen("bar", fields, fractures=fractures)])


def test_a_prediction_takes_its_interval_from_a_result_or_from_its_file(tmp_path):
    result = wk.calibrate(
        plain_campaign([820, 900, 950, 1000, 1080]), method="full", fix_shape=10, replicates=0
    )
    assert result.method == "full"
    assert "full likelihood" in result.summary()
    result.save_report(tmp_path)
    for source in (result, tmp_path):
        prediction = wk.predict(plain_campaign(volume=100), calibration=source, loads=[500, 600])
        quantile = prediction.specimens[0].quantiles[0]
        # 18.307 is the 95% point of chi-square with 10 degrees of freedom.
        assert quantile.interval.low / quantile.load == pytest.approx((10 / 18.307) ** 0.1, abs=1e-4)
        assert prediction.specimens[0].probability_intervals.shape == (2, 2)
        assert "<svg" in prediction._repr_html_()
    with pytest.raises(wk.InputError, match="reference_volume"):
        wk.predict(BARS, calibration=result)
    with pytest.raises(wk.InputError, match="together"):
        wk.predict(BARS, shape=20)


def test_a_study_compares_mixes_by_a_prediction():
    result = wk.study_campaign(
        plain_campaign(),
        mixes=[{"bar": 5}],
        shape=10,
        scale=1000,
        estimators=["full"],
        fixed="shape",
        part=plain_campaign(volume=100),
        quantile=0.05,
        replicates=10_000,
    )
    assert result.true_load == pytest.approx(1000 * (-math.log(0.95) / 100) ** 0.1)
    assert result.results[0].load.q95 == pytest.approx((18.307 / 10) ** 0.1, abs=4e-3)
    assert "Predicted" in result.summary()
    with pytest.raises(wk.InputError, match="'rod'"):
        wk.study_campaign(plain_campaign(), mixes=[{"rod": 5}])


def test_a_plan_takes_the_campaigns_own_calibration_as_true():
    result = wk.plan_campaign(BARS, mix={"-50 C": 1, "-150 C": 1}, within=0.3, replicates=2000)
    assert result.truth.shape == pytest.approx(26.727693607)
    assert result.mix[1] == 0
    assert sum(result.mix) == result.plan.n
    # The shape's large-sample variance is 6 m²/(π² n), which asks for 18 tests; small samples need more.
    assert 18 < result.plan.n < 28
