"""The paper's P2, row for row as it is printed, big-M and all. P3 is the same on the centres."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array


def literal_optimum(arrivals, weights, slots, waits, risk, idle, slot_cost):
    """Times are in slots, and `arrivals` is scenarios by cars. None if it is infeasible."""
    scenarios, cars = arrivals.shape
    horizon = big_m = len(idle)
    size = scenarios * cars
    x = np.arange(size * horizon).reshape(scenarios, cars, horizon)
    z = x + x.size
    s = np.arange(size).reshape(scenarios, cars) + 2 * x.size
    alpha = s + size
    rows = []
    for k, j in np.ndindex(scenarios, cars):
        rows.append((dict.fromkeys(z[k, j], 1), 1, 1))
        rows.append(({s[k, j]: -1} | {z[k, j, t]: t for t in range(horizon)}, 0, 0))
        rows.append(({s[k, j]: 1}, arrivals[k, j], horizon - slots[j]))
        rows.append(({s[k, j]: 1, alpha[k, j]: -big_m}, -np.inf, arrivals[k, j] + waits[j]))
        for t in range(horizon):
            for later in range(t, min(t + slots[j], horizon)):
                rows.append(({x[k, j, later]: 1, z[k, j, t]: -big_m}, 1 - big_m, np.inf))
    for k, t in np.ndindex(scenarios, horizon):
        rows.append((dict.fromkeys(x[k, :, t], 1), 0, idle[t]))
    for j in range(cars):
        rows.append((dict(zip(alpha[:, j], weights, strict=True)), 0, risk * sum(weights)))

    matrix = lil_array((len(rows), alpha.max() + 1))
    for number, (terms, _, _) in enumerate(rows):
        matrix[number, list(terms)] = list(terms.values())
    cost, upper, whole = np.zeros(matrix.shape[1]), *np.ones((2, matrix.shape[1]))
    cost[x] = np.multiply.outer(weights / np.sum(weights), slot_cost)[:, None, :]
    upper[s], whole[s] = np.inf, 0
    result = milp(
        cost,
        constraints=LinearConstraint(matrix, [r[1] for r in rows], [r[2] for r in rows]),
        integrality=whole,
        bounds=Bounds(0, upper),
        options={"mip_rel_gap": 0},
    )
    return result.fun if result.success else None
