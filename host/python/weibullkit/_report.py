"""The report that the program would give for a result."""

import os
import pathlib

from . import _core
from ._common import Error, Path


class Reported:
    """A result that shows its figures in a notebook, and can save its report."""

    __slots__ = ("_report",)
    _report: _core.Report

    def summary(self, details: bool = False) -> str:
        """What the program prints for this result."""
        return self._attached().text(details)

    def save_report(self, folder: Path) -> pathlib.Path:
        """Write what `--out` writes into `folder`, and return the path of report.html."""
        self._attached().save(os.fsencode(folder))
        return pathlib.Path(folder) / "report.html"

    def _repr_html_(self) -> str | None:
        return self._report.figures() if hasattr(self, "_report") else None

    def __getstate__(self) -> dict[str, object]:
        # The report lives in the library's memory, so a pickle or a copy holds the numbers alone.
        return self.__dict__

    def _attach(self, report: _core.Report) -> None:
        object.__setattr__(self, "_report", report)

    def _attached(self) -> _core.Report:
        if not hasattr(self, "_report"):
            raise Error("a copied or unpickled result has no report; save it from the original")
        return self._report
