"""Monte Carlo studies of Weibull estimators. A statistic that does not exist is NaN."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._common import BackendInfo, BackendOptions, Floats, Progress, announce
from ._report import Reported


class StudyOptions(BackendOptions, total=False):
    """The keywords of `study`."""

    sizes: ArrayLike
    estimators: str | Sequence[str]
    replicates: float
    shape: float
    seed: int
    groups: int
    other_groups: ArrayLike
    censored: float
    fixed: Literal["none", "shape", "scale"]
    variance_reduction: bool
    tolerance: float | None


@dataclass(frozen=True)
class Simulated:
    """A statistic and its Monte Carlo standard error."""

    value: float
    standard_error: float

    def __float__(self) -> float:
        return self.value


@dataclass(frozen=True)
class Ranking:
    """The place by root-mean-square error (1 is best), and the gap to the estimator one place ahead."""

    place: int
    gap: Simulated
    within_noise: bool


@dataclass(frozen=True)
class RatioStatistics:
    """Of the estimated over the true parameter. The quantiles are at `StudyResult.probabilities`."""

    mean: Simulated
    bias: Simulated
    standard_deviation: Simulated
    variation: Simulated
    rmse: Simulated
    unbiasing_factor: Simulated
    unbiased_rmse: Simulated
    quantiles: list[Simulated]
    ranking: Ranking
    unbiased_ranking: Ranking


@dataclass(frozen=True)
class EstimatorStatistics:
    """One estimator at one sample size. `failed` counts the replicates whose fit failed."""

    n: int
    failures: int
    estimator: str
    failed: int
    shape: RatioStatistics
    scale: RatioStatistics
    scale_pivot: list[Simulated]
    shape_percentiles: Floats
    replicates: int = 0
    sharpened_moments: int = 0  # By control variates: 1 for the mean, 2 for the scatter too.


@dataclass(frozen=True)
class StudyResult(Reported):
    """`results` go by size, then by estimator."""

    probabilities: Floats
    results: list[EstimatorStatistics]
    backend: BackendInfo
    warnings: list[str]

    def table(self) -> NDArray[np.void]:
        """Return the main figures of the shape as a structured array, under their names in the JSON."""
        quantiles = [list(self.probabilities).index(probability) for probability in (0.05, 0.5, 0.95)]
        rows = [
            (row.n, row.estimator, row.failed, row.shape.mean.value, row.shape.mean.standard_error)
            + (row.shape.standard_deviation.value, *(row.shape.quantiles[i].value for i in quantiles))
            for row in self.results
        ]
        ratios = [(name, "f8") for name in ("mean_ratio", "mean_ratio_se", "sd_ratio", "q05", "q50", "q95")]
        return np.array(rows, dtype=[("n", "i8"), ("estimator", "U32"), ("failed", "i8"), *ratios])


def study(*, progress: Progress | None = None, **options: Unpack[StudyOptions]) -> StudyResult:
    """Compare estimators on simulated samples; with no options, as Khalili and Kromp did.

    The main options are `sizes`, `estimators` (see `estimator_names`), `replicates`, `shape` and `seed`.
    `StudyOptions` has them all.
    """
    result = _core.study(options, progress)
    announce(result.warnings)
    return result
