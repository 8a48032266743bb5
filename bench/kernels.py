"""What the GPU kernels execute for each replicate, counted by the emulator. It needs no GPU.

    python3 bench/kernels.py [CARD]

The program is build/tests/weibullkit-emulated, and CARD is one of its EMULATED_CARD names.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
PROGRAM = ROOT / "build/tests/weibullkit-emulated"
CAMPAIGN = str(ROOT / "studies/smooth-bars/campaign.toml")
MULTIPROCESSORS = {"a100": 108, "h100": 132, "t4": 40, "rtx3060": 28, "rtx5090": 170}
WARPS_PER_BLOCK = 4

# A multiple of each job's block of replicates, and enough to fill one multiprocessor.
REPLICATES = 4096
STUDY = ["--estimators", "mle,lr-mean", "--variance-reduction", "off", "--sizes"]
JOBS = {
    "n = 30": [*STUDY, "30"],
    "n = 100": [*STUDY, "100"],
    "calibration": [CAMPAIGN, "--estimators", "mle"],
}
CLASSES = {
    "double-precision arithmetic": ["f64"],
    "single-precision arithmetic": ["f32"],
    "IEEE divisions and roots": ["ieee_division"],
    "approximate reciprocals": ["fast_division"],
    "integer, move, table load": ["integer", "move", "global_load"],
    "scratch loads and stores": ["scratch", "local"],
    "others": ["select", "conversion", "branch", "argument", "global_store", "atomic"],
}

Kernel = dict[str, Any]


def count(card: str, arguments: list[str], replicates: int) -> dict[str, Kernel]:
    """Return the estimate kernel and the tally kernel of a study on one multiprocessor."""
    with tempfile.NamedTemporaryFile("r") as counts:
        emulated = {"EMULATED_CARD": card, "EMULATED_MULTIPROCESSORS": "1", "EMULATED_COUNTS": counts.name}
        command = [str(PROGRAM), "study", *arguments, "--device", "cuda", "--replicates", str(replicates)]
        finished = subprocess.run(
            command, env=os.environ | emulated, capture_output=True, text=True, check=False
        )
        if finished.returncode != 0:
            sys.exit(finished.stderr)
        kernels = [kernel for kernel in map(json.loads, counts) if kernel["launches"] > 0]
    return {found[1]: kernel for kernel in kernels if (found := re.search(r"run_(\w+)<", kernel["kernel"]))}


def column(card: str, arguments: list[str]) -> dict[str, str]:
    # The difference of two runs leaves out the check that precedes each.
    fewer, more = (count(card, arguments, replicates) for replicates in (REPLICATES, 2 * REPLICATES))

    def added(key: str) -> float:
        return float(more["estimate"][key] - fewer["estimate"][key]) / REPLICATES

    def executed(kernel: str, classes: list[str]) -> float:
        after, before = more[kernel]["instructions"], fewer[kernel]["instructions"]
        return float(sum(after[name] - before[name] for name in classes)) / REPLICATES

    kernel = more["estimate"]
    every_class = list(kernel["instructions"])
    total = executed("estimate", every_class)
    # Launches are sized by their time, so the emulator's may be too short to fill a multiprocessor.
    resident = kernel["blocks_that_fit"]
    on_whole_gpu = kernel["global_scratch_bytes"] / kernel["blocks"] * resident * MULTIPROCESSORS[card]
    return {
        "instructions": f"{total:.0f}",
        **{name: f"{executed('estimate', classes):.0f}" for name, classes in CLASSES.items()},
        "lanes at work, %": f"{100 * total / added('issued'):.0f}",
        "instructions of the tally": f"{executed('tally', every_class):.0f}",
        "global scratch touched, bytes": f"{added('global_scratch_traffic'):.0f}",
        "registers": str(kernel["registers"]),
        "resident warps": str(resident * WARPS_PER_BLOCK),
        "shared memory of a block, KB": f"{kernel['shared_bytes'] / 1024:.1f}",
        "global scratch of the GPU, MB": f"{on_whole_gpu / 1e6:.1f}",
    }


def main() -> None:
    card = sys.argv[1] if len(sys.argv) > 1 else "a100"
    if not PROGRAM.exists():
        sys.exit(f"{PROGRAM} is missing. `bench/run gpu` builds it, if nvcc is on PATH")
    columns = {
        f"{job}, {precision}": column(card, [*arguments, "--precision", precision])
        for job, arguments in JOBS.items()
        for precision in ("double", "single")
    }
    print(f"PTX instructions executed for each replicate, on an emulated {card}. Nothing here is a timing.\n")
    print("| | " + " | ".join(columns) + " |")
    print("|---" + "|--:" * len(columns) + "|")
    for row in next(iter(columns.values())):
        print(f"| {row} | " + " | ".join(values[row] for values in columns.values()) + " |")


if __name__ == "__main__":
    main()
