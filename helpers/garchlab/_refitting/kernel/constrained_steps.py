"""The best step on a quadratic model of the likelihood, within the constraints.

Maximize g·d − ½ d′Bd subject to lower ≤ x + d ≤ upper and weights · (x + d) ≤ 1, by the active-set
method: hold some constraints as equalities, solve, then hold one more or release one, and repeat.
"""

from garchlab._refitting.kernel.memory_layout import Floats, Integers, Scratch, Terms
from garchlab._refitting.kernel.vectors import in_order

TOUCHING = 1e-12
NOTHING, PERSISTENCE = -1, -2


@in_order
def factorize(matrix: Floats, held: Integers, factor: Floats) -> None:
    """B = L D L′ over the free parameters. `factor` gets L below its diagonal, 1/D on it and DL′ above."""
    for i in range(len(held)):
        if held[i]:
            for j in range(i + 1):
                factor[i, j] = factor[j, i] = 0.0
            continue
        pivot = matrix[i, i]
        for j in range(i):
            entry = matrix[i, j]
            for k in range(j):
                entry -= factor[k, i] * factor[j, k]
            factor[j, i] = entry
            factor[i, j] = entry * factor[j, j]
            pivot -= entry * factor[i, j]
        factor[i, i] = 1 / max(pivot, 1e-13 * matrix[i, i])


@in_order
def solve(factor: Floats, right: Floats, result: Floats) -> None:
    """B⁻¹ × right over the free parameters, and 0 for those that are held."""
    size = len(result)
    for i in range(size):
        value = right[i]
        for j in range(i):
            value -= factor[i, j] * result[j]
        result[i] = value
    for i in range(size):
        result[i] *= factor[i, i]
    for i in range(size - 1, 0, -1):
        value = result[i]
        for j in range(i):
            result[j] -= factor[i, j] * value


@in_order
def short_dot(left: Floats, right: Floats) -> float:
    """For a handful of numbers a plain loop beats a vectorized one."""
    result = 0.0
    for i in range(len(left)):
        result += left[i] * right[i]
    return result


@in_order
def first_obstacle(terms: Terms, target: Floats, move: Floats, capped: bool) -> tuple[float, int]:
    """The share of `move` that can be made from `target`, and the constraint that stops the rest."""
    share, obstacle = 1.0, NOTHING
    for i in range(len(move)):
        room = (terms.upper[i] if move[i] > 0 else terms.lower[i]) - target[i]
        if abs(room) < share * abs(move[i]):
            share, obstacle = abs(room / move[i]), i
    if not capped:
        rise, room = short_dot(terms.weights, move), max(1 - short_dot(terms.weights, target), 0.0)
        if room < share * rise:
            share, obstacle = room / rise, PERSISTENCE
    return share, obstacle


@in_order
def best_target(
    terms: Terms, scratch: Scratch, x: Floats, gradient: Floats, curvature: Floats, target: Floats
) -> None:
    """Put x + d in `target`. `held` is −1 for a parameter at its lower bound, and +1 at its upper."""
    size, held, factor, weights = len(x), scratch.held, scratch.factor, terms.weights
    slope, move, along = scratch.vectors[0], scratch.vectors[1], scratch.vectors[2]
    for i in range(size):
        target[i], slope[i], held[i] = x[i], gradient[i], 0
        if x[i] <= terms.lower[i] + TOUCHING:
            held[i] = -1
        elif x[i] >= terms.upper[i] - TOUCHING:
            held[i] = 1
    capped = terms.is_integrated or short_dot(weights, x) >= 1 - TOUCHING

    for _ in range(4 * size):
        factorize(curvature, held, factor)
        solve(factor, slope, move)
        price = 0.0  # The Lagrange multiplier of the cap on persistence.
        if capped:
            solve(factor, weights, along)
            price = short_dot(weights, move) / max(short_dot(weights, along), 1e-300)
            for i in range(size):
                move[i] -= price * along[i]
        share, obstacle = first_obstacle(terms, target, move, capped)
        for i in range(size):
            target[i] = min(max(target[i] + share * move[i], terms.lower[i]), terms.upper[i])
            for j in range(size):
                slope[i] -= share * curvature[i, j] * move[j]

        if obstacle == PERSISTENCE:
            capped = True
        elif obstacle != NOTHING:
            held[obstacle] = 1 if move[obstacle] > 0 else -1
        elif price < 0 and not terms.is_integrated:
            capped = False
        else:
            release, most = NOTHING, 1e-12
            for i in range(size):
                inwards = -held[i] * (slope[i] - price * weights[i])
                is_free = terms.lower[i] < terms.upper[i]
                if is_free and inwards > 0 and inwards * inwards > most * curvature[i, i]:
                    release, most = i, inwards * inwards / curvature[i, i]
            if release == NOTHING:
                break
            held[release] = 0

    # When B is nearly singular, rounding can carry the step off the cap.
    persistence = short_dot(weights, target)
    if persistence > 1 or terms.is_integrated:
        for i in range(size):
            if weights[i]:
                target[i] /= persistence
