"""How much sooner control variates reach a given accuracy, and whether their standard errors hold."""

import statistics
import time
from typing import Literal

import weibullkit as wk


def cost(n: int, precision: Literal["double", "single"], reduce: bool, seed: int) -> list[float]:
    """Time, then time × (standard error)² of the mean ratio of each estimator."""
    start = time.process_time()
    result = wk.study(
        sizes=n,
        estimators=["mle", "lr-mean"],
        replicates=6e7 // n,
        variance_reduction=reduce,
        precision=precision,
        seed=seed,
        device="cpu",
        threads=1,
    )
    seconds = time.process_time() - start
    return [seconds, *(seconds * each.shape.mean.standard_error**2 for each in result.results)]


def gains() -> None:
    print("    n  precision  time on/off  gain, mle  gain, lr-mean")
    precisions: list[Literal["double", "single"]] = ["double", "single"]
    for n in (10, 30, 100):
        for precision in precisions:
            pairs = [(cost(n, precision, False, seed), cost(n, precision, True, seed)) for seed in range(3)]
            speed, mle, regression = (
                statistics.median(off[k] / on[k] for off, on in pairs) for k in range(3)
            )
            print(f"{n:5}  {precision:9}  {1 / speed:11.2f}  {mle:9.0f}  {regression:13.0f}")


def honesty(seeds: int = 400) -> None:
    """Each run's distance from the mean of all, in its own standard errors: 1 and 95% are ideal."""
    print("    n  statistic           r.m.s. distance  within 2")
    for n in (6, 10, 30):
        runs = [
            wk.study(sizes=n, estimators="mle", replicates=5000, seed=seed, threads=1).results[0].shape
            for seed in range(seeds)
        ]
        for name in ("mean", "standard_deviation"):
            found = [getattr(run, name) for run in runs]
            centre = statistics.fmean(each.value for each in found)
            distances = [abs(each.value - centre) / each.standard_error for each in found]
            spread = statistics.fmean(distance**2 for distance in distances) ** 0.5
            within = sum(distance < 2 for distance in distances) / seeds
            print(f"{n:5}  {name:18}  {spread:15.2f}  {within:8.1%}")


if __name__ == "__main__":
    gains()
    honesty()
