"""A campaign: kinds of specimen, their fields, and the tests made on them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._arrays import flags
from ._common import Path


class FieldColumns(TypedDict, total=False):
    """The further columns of a field table. Tensors have six columns: xx, yy, zz, xy, xz, yz."""

    peeq: ArrayLike
    s1: ArrayLike
    stress: ArrayLike
    strain: ArrayLike
    e1: ArrayLike
    active: ArrayLike
    element: ArrayLike
    step: ArrayLike
    temperature: ArrayLike


@dataclass
class Specimen:
    """One geometry at one temperature, and the loads at which its tests broke or were stopped."""

    name: str
    fields: _core.Fields
    fractures: ArrayLike = ()
    survivors: ArrayLike = ()
    volume_factor: float = 1
    temperature: float | None = None
    step_temperatures: ArrayLike = ()
    planned_tests: int = 0
    origin: str = ""


@dataclass
class ScaleAt:
    """The scale at one temperature, or at all if that is None."""

    temperature: float | None
    scale: float


@dataclass
class BereminParameters:
    """The scale is linear in the temperature between `scales`."""

    shape: float
    scales: Sequence[ScaleAt]


@dataclass
class Campaign:
    """The specimens that are calibrated together. `notes` say what was read from each file."""

    reference_volume: float
    specimens: Sequence[Specimen]
    threshold_stress: float = 0
    history: bool = True
    assumed: BereminParameters | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def make_fields(
    *,
    load: ArrayLike,
    point: ArrayLike,
    volume: ArrayLike,
    element_mean: bool = False,
    strain_correction: bool = False,
    **columns: Unpack[FieldColumns],
) -> _core.Fields:
    """Check and store a field table, with one row for each load step and integration point.

    It needs `peeq` or `active`, and `s1` or `stress`. `FieldColumns` has all the columns.
    """
    active = flags(columns.get("active"), "active")
    table = {**columns, "load": load, "point": point, "volume": volume, "active": active}
    return _core.make_fields(table, {"element_mean": element_mean, "strain_correction": strain_correction})


def read_campaign(path: Path) -> Campaign:
    """Read a campaign file and the files that it names."""
    return _core.read_campaign(os.fsencode(path))
