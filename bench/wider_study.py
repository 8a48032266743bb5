"""A study with second flaws and noise against the same study in NumPy, and the overhead of an own estimator.

In the race both use one core and are held to AVX2, and the times are the processor's.
"""

import os
import time
from collections.abc import Callable

# NumPy reads this as it is imported. Set it to nothing to let NumPy use AVX-512.
os.environ.setdefault(
    "NPY_DISABLE_CPU_FEATURES",
    "X86_V4 AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL AVX512_SPR",
)

import numpy as np
from timing import race

import weibullkit as wk

N, SHAPE, SECOND, NOISE, QUANTILE = 30, 10.0, (4.0, 1.5), 0.05, 0.01
REPLICATES = 400_000
CHUNK = 2000  # Rows at a time: the arrays then stay in the cache, which is fastest.
LEVEL = np.log(-np.log1p(-QUANTILE))


def likelihood(logs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the shapes and log scales of sorted rows, by Newton's method to about 1e-8."""
    x = logs - logs[:, -1:]
    mean = x.mean(1)
    shape = 1.2825 / x.std(1)
    while True:
        weights = np.exp(shape[:, None] * x)
        total = weights.sum(1)
        weights *= x
        first = weights.sum(1) / total
        second = np.einsum("ij,ij->i", weights, x) / total
        step = (1 / shape + mean - first) / (1 / shape**2 + second - first**2)
        shape = np.maximum(shape + step, shape / 2)
        if np.max(np.abs(step) / shape) < 1e-4:
            return shape, logs[:, -1] + (np.log(total / x.shape[1]) + step * first) / shape


def simulate(draw_logs: Callable[[], np.ndarray], replicates: int, true_log_value: float) -> np.ndarray:
    """Return the shape ratio, the value's log ratio, its pivot and the Anderson–Darling statistic."""
    parts = []
    for _ in range(replicates // CHUNK):
        logs = np.sort(draw_logs(), 1)
        n = logs.shape[1]
        shape, log_scale = likelihood(logs)
        hazard = np.exp(shape[:, None] * (logs - log_scale[:, None]))
        ranks = np.arange(1.0, 2 * n, 2)
        goodness = (hazard @ ranks[::-1] - np.log(-np.expm1(-hazard)) @ ranks) / n - n
        error = log_scale + LEVEL / shape - true_log_value
        parts.append((shape / SHAPE, error, shape * error, goodness))
    return np.concatenate(parts, 1)


def in_numpy() -> tuple[float, ...]:
    rng = np.random.default_rng(1)

    def weibull(shape: float) -> np.ndarray:
        return np.log(rng.standard_exponential((CHUNK, N))) / shape

    def imperfect() -> np.ndarray:
        weakest = np.minimum(weibull(SHAPE), np.log(SECOND[1]) + weibull(SECOND[0]))
        return weakest + NOISE * rng.standard_normal((CHUNK, N))

    grid = np.linspace(0.3, 0.7, 4001)
    truth = np.interp(np.exp(LEVEL), grid**SHAPE + (grid / SECOND[1]) ** SECOND[0], grid)
    ratio, error, pivot, goodness = simulate(imperfect, REPLICATES, np.log(truth))
    # As many plain samples as weibullkit draws for the limits of the interval and of the test.
    plain = simulate(lambda: weibull(SHAPE), 2**17 + (REPLICATES - 2**17) // 4, LEVEL / SHAPE)
    low, high = np.quantile(plain[2], [0.05, 0.95])
    rejected = np.mean(goodness > np.quantile(plain[3], 0.95))
    return ratio.mean(), np.exp(error).mean(), np.mean((low < pivot) & (pivot < high)), rejected


def in_weibullkit() -> tuple[float, ...]:
    row = wk.study(
        sizes=N,
        estimators="mle",
        replicates=REPLICATES,
        second=SECOND,
        noise=NOISE,
        device="cpu",
        instruction_set="avx2",
        threads=1,
    ).results[0]
    return row.shape.mean.value, row.value.mean.value, row.value_coverage.value, row.rejected.value


def seconds(action: Callable[[], object]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def own_estimator_overhead(threads: int) -> tuple[float, float]:
    """Return the seconds on the clock that a study spends outside a regression in NumPy, and inside it."""
    y = np.log(-np.log1p(-np.arange(1, N + 1) / (N + 1)))
    inside = []

    def regression(samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        start = time.perf_counter()
        x = np.log(samples)
        mean = x.mean(1)
        x = x - mean[:, None]
        shape = x @ y / (x * x).sum(1)
        scale = np.exp(mean - y.mean() / shape)
        inside.append(time.perf_counter() - start)
        return shape, scale

    def split() -> tuple[float, float]:
        inside.clear()
        start = time.perf_counter()
        wk.study(sizes=N, estimators=[regression], replicates=1e6, device="cpu", threads=threads)
        return time.perf_counter() - start - sum(inside), sum(inside)

    return min(split() for _ in range(3))


if __name__ == "__main__":
    found, expected = in_weibullkit(), in_numpy()
    print("mean ratios of the shape and the value, coverage, rejected")
    print("  weibullkit", np.round(found, 4), " NumPy", np.round(expected, 4))
    assert np.allclose(found, expected, atol=0.01, rtol=0), "the two studies disagree"
    ours, theirs = race(lambda: seconds(in_weibullkit), lambda: seconds(in_numpy), 2)
    print(f"weibullkit {ours:.2f} s, NumPy {theirs:.2f} s: {theirs / ours:.1f} times as fast (target 8)")
    for threads in (1, 2):
        overhead, function = own_estimator_overhead(threads)
        print(f"{threads} threads: {function:.2f} s in an own estimator, {overhead:.2f} s outside it")
