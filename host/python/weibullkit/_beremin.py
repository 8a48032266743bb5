"""The Beremin cleavage model: its calibration from fields and fractures, and its predictions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._campaign import BereminParameters, Campaign, ScaleAt, read_campaign
from ._common import BackendInfo, BackendOptions, Floats, Path, Progress, announce


class CalibrateOptions(BackendOptions, total=False):
    """The keywords of `calibrate`."""

    method: str
    fix_shape: float | None
    fix_scale: ArrayLike | None
    aster_fixed_scale: bool
    apart: bool
    solver: Literal["root", "plain"]
    tolerance: float | None
    max_iterations: int | None
    start_shape: float
    start_scale: float
    min_shape: float
    max_shape: float
    confidence: float
    replicates: float | None
    seed: int


@dataclass(frozen=True)
class LoadQuantile:
    """The first load at which `probability` is reached, if that is within the computed steps."""

    probability: float
    load: float | None


@dataclass(frozen=True)
class SpecimenCurve:
    """One specimen type along its loading. `steps` has the columns load, weibull_stress and probability."""

    name: str
    temperature: float | None
    points: int
    model_volume: float
    volume: float
    shape: float
    scale: float
    steps: NDArray[np.void]
    quantiles: list[LoadQuantile]


@dataclass(frozen=True)
class PredictResult:
    """One curve for each specimen type of the campaign."""

    specimens: list[SpecimenCurve]
    warnings: list[str]


@dataclass(frozen=True)
class ConfidenceLimits:
    """An end is None where the data set no bound within the shapes searched."""

    low: float | None
    high: float | None


@dataclass(frozen=True)
class RatioSummary:
    """Of re-estimated over true values, among the simulated calibrations that have a root."""

    mean: float
    mean_se: float
    sd: float
    q05: float
    q50: float
    q95: float


@dataclass(frozen=True)
class CalibrationSimulation:
    """What repeating the campaign and its calibration would give, were the fitted parameters true."""

    replicates: int
    no_root_below: int
    no_root_above: int
    no_estimate: int
    shape: RatioSummary | None
    scales: list[RatioSummary]
    density: Floats
    table_band: Floats | None
    table_band_coverage: float | None
    interpolation_error: float


@dataclass(frozen=True)
class CalibrationGroup:
    """The tests at one temperature, and their scale."""

    name: str
    temperature: float | None
    fractures: int
    survivors: int
    scale: float
    scale_interval: ConfidenceLimits | None
    table_scale_interval: ConfidenceLimits | None


@dataclass(frozen=True)
class CalibrationTest:
    """One broken or surviving specimen. `group` is an index into `Calibration.groups`."""

    group: int
    specimen: str
    load: float
    fractured: bool
    weibull_stress: float
    experimental_probability: float | None
    fitted_probability: float


@dataclass(frozen=True)
class CalibrationTrial:
    """g(m): the shape estimated from the Weibull stresses that were computed with `shape`."""

    shape: float
    estimate: float
    scales: Floats


@dataclass(frozen=True)
class Calibration:
    """One shape, and the temperatures that share it. The nearer `slope` is to 1, the less the data fix it."""

    shape: float
    shape_interval: ConfidenceLimits | None
    table_shape_interval: ConfidenceLimits | None
    median_unbiased_shape: float | None
    groups: list[CalibrationGroup]
    tests: list[CalibrationTest]
    converged: bool
    iterations: int
    slope: float | None
    roots: Floats
    history: list[CalibrationTrial]
    scan: list[CalibrationTrial]
    simulation: CalibrationSimulation | None


@dataclass(frozen=True)
class CalibrateResult:
    """One calibration, or one for each temperature if they were fitted apart."""

    calibrations: list[Calibration]
    specimens: list[SpecimenCurve]
    backend: BackendInfo | None
    warnings: list[str]


def _campaign(source: Campaign | Path) -> Campaign:
    return source if isinstance(source, Campaign) else read_campaign(source)


def calibrate(
    campaign: Campaign | Path, *, progress: Progress | None = None, **options: Unpack[CalibrateOptions]
) -> CalibrateResult:
    """Solve for the shape and the scales, and simulate the whole calibration for their intervals.

    The main options are `method`, `fix_shape`, `fix_scale`, `confidence` and `replicates` (0 for no
    simulation). `CalibrateOptions` has them all.
    """
    result = _core.calibrate(_campaign(campaign), options, progress)
    announce(result.warnings)
    if not all(calibration.converged for calibration in result.calibrations):
        announce(["the calibration did not converge: these are its last values"])
    return result


def predict(
    campaign: Campaign | Path,
    *,
    shape: float,
    scale: float | Mapping[float, float],
    probabilities: ArrayLike | None = None,
    conventional_stress: float | None = None,
) -> PredictResult:
    """Compute the Weibull stress and failure probability at every step, and the loads at `probabilities`.

    `scale` is one number, or maps temperatures to scales.
    """
    scales = (
        [ScaleAt(*pair) for pair in scale.items()] if isinstance(scale, Mapping) else [ScaleAt(None, scale)]
    )
    options = {
        "parameters": BereminParameters(shape, scales),
        "probabilities": probabilities,
        "conventional_stress": conventional_stress,
    }
    result = _core.predict(_campaign(campaign), options)
    announce(result.warnings)
    return result
