"""Find the plotting position (i - A)/(n + B) whose regression gives the shape without bias.

Usage: python unbiased_position.py [N [B]]
"""

import sys

import weibullkit as wk

n = int(sys.argv[1]) if len(sys.argv) > 1 else 20
b = float(sys.argv[2]) if len(sys.argv) > 2 else 0.25

# The bias rises with A. Every study sees the same samples, so the bias is smooth and bisection works.
low, high = 0.001 - min(b, 1), 0.999
while high - low > 1e-4:
    a = (low + high) / 2
    bias = wk.study(sizes=[n], estimators=[f"lr-{a}:{b}"], replicates=1e5).results[0].shape.bias
    low, high = (a, high) if bias.value < 0 else (low, a)

print(f"n = {n}: lr-{a:.3f}:{b:g} has a bias of {100 * bias.value:+.3f}% ± {100 * bias.standard_error:.3f}%")
