"""The study of mle and lr-mean at n = 30 on one thread, by weibullkit and by its peers.

Every peer fits the same samples as weibullkit.fit_many, and must give the same shapes. The peers' times leave
out start-up, compilation and all statistics; that of weibullkit.study includes its statistics.
"""

import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np
from numpy.typing import NDArray
from reliability.Fitters import Fit_Weibull_2P
from scipy.stats import weibull_min
from timing import timed

import weibullkit as wk

Floats = NDArray[np.float64]

N = 30
SHAPE = 10
ORDINATES = np.log(-np.log1p(-np.arange(1, N + 1) / (N + 1)))
ORDINATES -= ORDINATES.mean()


def draw(replicates: int) -> Floats:
    return np.random.default_rng(1).weibull(SHAPE, (replicates, N))


def centred_logs(samples: Floats) -> Floats:
    logs = np.sort(np.log(samples), axis=1)
    return logs - logs.mean(axis=1, keepdims=True)


def regression(logs: Floats) -> Floats:
    return logs @ ORDINATES / np.einsum("ij,ij->i", logs, logs)


def by_scipy(samples: Floats) -> tuple[Floats, Floats]:
    shapes = [weibull_min.fit(sample, floc=0)[0] for sample in samples]
    return np.array(shapes), regression(centred_logs(samples))


def by_reliability(samples: Floats) -> tuple[Floats, Floats]:
    fits = [Fit_Weibull_2P(failures=row, show_probability_plot=False, print_results=False) for row in samples]
    return np.array([fit.beta for fit in fits]), regression(centred_logs(samples))


def newton_on_block(logs: Floats, shapes: Floats) -> Floats:
    squares = logs * logs
    for _ in range(50):
        weights = np.exp(shapes[:, None] * logs)
        total = weights.sum(axis=1)
        mean = np.einsum("ij,ij->i", weights, logs) / total
        variance = np.einsum("ij,ij->i", weights, squares) / total - mean**2
        step = (1 / shapes - mean) / (shapes**-2 + variance)
        shapes = np.maximum(shapes + step, shapes / 2)
        if np.all(np.abs(step) < 1e-6 * shapes):
            break
    return shapes


def by_numpy(samples: Floats) -> tuple[Floats, Floats]:
    shapes, slopes = [], []
    for block in np.array_split(samples, len(samples) // 1000):  # Small enough for the cache.
        logs = centred_logs(block)
        slopes.append(regression(logs))
        shapes.append(newton_on_block(logs, slopes[-1]))
    return np.concatenate(shapes), np.concatenate(slopes)


@numba.njit(parallel=True, fastmath=True)
def by_numba(samples: Floats) -> tuple[Floats, Floats]:
    shapes = np.empty(len(samples))
    slopes = np.empty(len(samples))
    for row in numba.prange(len(samples)):
        logs = np.log(samples[row])
        logs.sort()
        logs -= logs.mean()
        sxy = sxx = 0.0
        for i in range(N):
            sxy += logs[i] * ORDINATES[i]
            sxx += logs[i] * logs[i]
        shape = slopes[row] = sxy / sxx
        for _ in range(50):
            total = first = second = 0.0
            for x in logs:
                weight = np.exp(shape * x)
                total += weight
                first += weight * x
                second += weight * x * x
            step = (1 / shape - first / total) / (shape**-2 + second / total - (first / total) ** 2)
            shape = max(shape + step, shape / 2)
            if abs(step) < 1e-6 * shape:
                break
        shapes[row] = shape
    return shapes, slopes


def time_survreg(samples: Floats) -> tuple[float, tuple[Floats, Floats]]:
    """R times itself, to leave out its start."""
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        np.savetxt(file.name, samples)
        script = Path(__file__).with_name("survreg.R")
        lines = subprocess.check_output(["Rscript", script, file.name], text=True).splitlines()
    columns = np.loadtxt(lines[1:])
    return float(lines[0]), (columns[:, 0], columns[:, 1])


def time_python(
    peer: Callable[[Floats], tuple[Floats, Floats]],
) -> Callable[[Floats], tuple[float, tuple[Floats, Floats]]]:
    return lambda samples: timed(lambda: peer(draw(len(samples))), repeats=2)


def main() -> None:
    numba.set_num_threads(1)
    replicates = 5_000_000
    ours, study = timed(
        lambda: wk.study(
            sizes=N,
            estimators=["mle", "lr-mean"],
            replicates=replicates,
            threads=1,
            device="cpu",
            variance_reduction=False,
        )
    )
    print(f"{'':12} {'replicates/s':>14} {'ours is':>10} {'largest difference':>20}")
    print(f"{'weibullkit':12} {replicates / ours:14,.0f}   ({study.backend.instruction_set})")
    peers = [
        ("Numba", time_python(by_numba), 200_000),
        ("NumPy", time_python(by_numpy), 200_000),
        ("R survreg", time_survreg, 1000),
        ("SciPy", time_python(by_scipy), 200),
        ("reliability", time_python(by_reliability), 30),
    ]
    for name, peer, count in peers:
        samples = draw(count)
        seconds, found = peer(samples)
        difference = 0.0
        for shapes, row in zip(found, study.results, strict=True):
            expected = wk.fit_many(samples, method=row.estimator).shapes
            difference = max(difference, np.abs(shapes / expected - 1).max())
            error = row.shape.standard_deviation.value / np.sqrt(count)
            if difference > 1e-3 or abs(shapes.mean() / SHAPE - row.shape.mean.value) > 5 * error:
                raise SystemExit(f"{name} disagrees on {row.estimator}: {difference:.1e}")
        rate = count / seconds
        print(f"{name:12} {rate:14,.0f} {replicates / ours / rate:9,.0f}x {difference:20.0e}")


if __name__ == "__main__":
    main()
