"""The examples of release 1's manual. They run from the top of the checkout."""

import numpy as np

import weibullkit as wk

study = wk.study(sizes=[10, 30], estimators=["mle", "lr-mean"], replicates=1e5)
print(study.table()[["n", "estimator", "mean_ratio"]])  # pandas.DataFrame(study.table()) works too

strengths = np.array([412, 455, 471, 498, 510, 523, 541, 566, 580, 580])
fit = wk.fit(strengths, failed=strengths < 580, confidence=0.95)
print(fit.shape.value, fit.shape.low, fit.shape.high, fit.scale.value)

samples = 500 * np.random.default_rng(1).weibull(10, size=(100_000, 30))
print(wk.fit_many(samples).shapes.mean())  # one fit for each row

result = wk.calibrate("studies/smooth-bars/campaign.toml", replicates=1e4)
print(result.calibrations[0].shape, result.calibrations[0].shape_interval)

load = np.linspace(100, 900, 9)  # one row for each load step and integration point
fields = wk.make_fields(load=load, point=[1] * 9, volume=[2.0] * 9, peeq=load / 1e4, s1=3 * load)
campaign = wk.Campaign(reference_volume=1e-3, specimens=[wk.Specimen("bar", fields, fractures=strengths)])
print(wk.predict(campaign, shape=20, scale=2500).specimens[0].steps["probability"])

print(wk.identify("studies/tensile-fit/a.toml").values)

time = np.linspace(0, 2, 21)
problem = wk.IdentifyProblem(
    parameters=[wk.ModelParameter("height", start=1), wk.ModelParameter("rate", start=1, min=0)],
    curves=[wk.MeasuredCurve(time, 3 * np.exp(-0.7 * time))],
    model=lambda p: [(time, p[0] * np.exp(-p[1] * time))],  # or a law and a loading
)
print(wk.identify(problem).values)
