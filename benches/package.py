"""`expand(...).to_qiskit()` at n = 20 and p = 4, beside multiplying the same operators in Qiskit."""

import statistics
import sys
import timeit
import warnings
from typing import Any

import moqa
from peers import quadratic_objectives
from qiskit.quantum_info import SparsePauliOp

P = 4
PROBLEM = moqa.generate("random", 20)


def multiplied() -> Any:
    """`SparseObservable` is the quicker of Qiskit's two classes at this."""
    powers = []
    for factor in quadratic_objectives(PROBLEM):
        power = factor
        for _ in range(P - 1):
            power = power.compose(factor).simplify()
        powers.append(power)
    return sum(powers[1:], powers[0]).simplify()


def expanded() -> Any:
    return moqa.expand(PROBLEM, p=P).to_qiskit()


if __name__ == "__main__":
    warnings.simplefilter("ignore", moqa.MoqaWarning)
    operator = expanded()
    difference = (operator - SparsePauliOp.from_sparse_observable(multiplied())).simplify(atol=0)
    if abs(difference.coeffs).max() > 1e-12 * abs(operator.coeffs).max():
        sys.exit("the coefficients differ")
    ours, theirs = (
        statistics.median(timeit.repeat(work, number=1, repeat=n)) for work, n in [(expanded, 21), (multiplied, 3)]
    )
    print("| Terms | moqa | Qiskit | Ratio |\n| --- | --- | --- | --- |")
    print(f"| {len(operator):,} | {1000 * ours:.0f} ms | {theirs:.1f} s | {theirs / ours:.0f} |")
