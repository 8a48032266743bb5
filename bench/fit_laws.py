"""The speed of the wider fits with 100 specimens, in processor time on one thread.

Whole fits, with their intervals, are timed against the default fit of a complete sample. Point estimates are
timed against those of `reliability`, whose log-likelihood they must reach.
"""

import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from reliability.Fitters import Fit_Weibull_2P, Fit_Weibull_3P, Fit_Weibull_CR, Fit_Weibull_Mixture

import weibullkit as wk

N = 100
RANDOM = np.random.default_rng(1)


def processor_time(action: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    start = time.process_time()
    for _ in range(repeats):
        result = action()
    return (time.process_time() - start) / repeats, result


def samples() -> dict[str, dict[str, Any]]:
    plain, stops = 500 * RANDOM.weibull(10, (2, N))
    pores, scratches = 525 * RANDOM.weibull(4, N), 500 * RANDOM.weibull(20, N)
    origins = np.where(RANDOM.random(N) < 0.2, "?", np.where(pores < scratches, "pore", "scratch"))
    mixed = np.where(np.arange(N) < 30, 300 * RANDOM.weibull(8, N), plain)
    steps = 40 * np.ceil(plain / 40)
    return {
        "complete": {"values": plain},
        "survivors": {"values": np.minimum(plain, stops), "failed": plain < stops},
        "intervals": {"values": steps, "lower": steps - 40},
        "two batches": {"values": plain, "groups": np.arange(N) % 2},
        "origins": {"values": np.minimum(pores, scratches), "origins": origins},
        "competing": {"values": np.minimum(pores, scratches), "law": "competing"},
        "threshold": {"values": 300 + 200 * RANDOM.weibull(2.5, N), "law": "threshold"},
        "mixture": {"values": mixed, "law": "mixture"},
        "compare": {"values": mixed, "compare": True},
    }


def main() -> None:
    warnings.simplefilter("ignore")
    cases = samples()
    times = {
        name: processor_time(partial(wk.fit, **case, threads=1, device="cpu"))[0]
        for name, case in cases.items()
    }
    for name, seconds in times.items():
        print(f"{name:12} {seconds:6.2f} s, {seconds / times['complete']:5.1f} times the complete sample's")
    peers = {
        "survivors": Fit_Weibull_2P,
        "competing": Fit_Weibull_CR,
        "threshold": Fit_Weibull_3P,
        "mixture": Fit_Weibull_Mixture,
    }
    for name, peer in peers.items():
        values = cases[name]["values"]
        failed = cases[name].get("failed", np.ones(N, bool))
        ours, found = processor_time(partial(wk.fit, **cases[name], intervals="none"), 20)
        by_peer = partial(
            peer, values[failed], values[~failed], show_probability_plot=False, print_results=False
        )
        by_peer()  # The first call pays for imports.
        theirs, other = processor_time(by_peer)
        if found.log_likelihood < other.loglik - 1e-6:
            raise SystemExit(f"{name}: reliability finds a higher likelihood, {other.loglik}")
        print(
            f"{name:12} {1000 * ours:6.2f} ms, {theirs / ours:5.0f} times as fast as reliability; "
            f"log-likelihood higher by {found.log_likelihood - other.loglik:.1e}"
        )


if __name__ == "__main__":
    main()
