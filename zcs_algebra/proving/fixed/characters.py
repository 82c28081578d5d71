"""Sums Σ_v S_v·ξ^(β·v) over distinct vectors v modulo q. Such a sum is 0 for every β only if each S_v is 0."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra.cyclotomic import Cyclotomic


def refuting_coefficients(vectors: NDArray[Any], sums: Sequence[Cyclotomic], q: int) -> list[int]:
    """A β at which the sum is not 0, for distinct rows v and nonzero S_v.

    Take the terms that agree with the first one after coordinate k. As a function of β_k their sum is a
    combination of characters in which the first one's weight is the nonzero sum of the step before, so
    some β_k keeps it nonzero.
    """
    beta = np.zeros(vectors.shape[1], dtype=np.int64)
    total = sums[0]
    if sum(sums[1:], total):
        return [0] * len(beta)
    offsets = (vectors.astype(np.int64) - vectors[0]) % q
    entering = defaultdict(list)
    for row in range(1, len(sums)):
        entering[np.flatnonzero(offsets[row])[-1]].append(row)
    for k, rows in sorted(entering.items()):
        for beta[k] in range(q):
            extended = sum((sums[row] * Cyclotomic.root(q, offsets[row] @ beta) for row in rows), total)
            if extended:
                total = extended
                break
    return list(map(int, beta))
