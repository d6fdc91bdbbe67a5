"""From one starting point to the nearest maximum, by quasi-Newton steps."""

import math

from garchlab._refitting.kernel.constrained_steps import best_target, short_dot
from garchlab._refitting.kernel.likelihood import Density, Recursion, evaluate, information
from garchlab._refitting.kernel.memory_layout import (
    COLLAPSED,
    GENERALIZED_ERROR,
    VARIANCES,
    Floats,
    Layout,
    Peaks,
    Scratch,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import in_order
from garchlab._refitting.kernel.window_data import columns

# Stop when the next step promises less log-likelihood than this: about 0.001 standard errors from the top.
TOLERANCE = 1e-6
# EGARCH and the GED have a kink wherever a shock is 0, and on one the promise never falls that far.
KINKED_TOLERANCE = 1e-4
# Added to the curvature of a parameter, this keeps it still.
STIFF = 1e12
MAX_STEPS = 400
STEPS_BETWEEN_RESETS = 40
# Two points are on the same peak if its quadratic model puts them within this much log-likelihood.
SAME_PEAK = 0.02


@in_order
def learn_curvature(curvature: Floats, step: Floats, change: Floats, expected: Floats) -> None:
    """BFGS: B ← B − Bs s′B / s′Bs + y y′ / s′y, for a step s over which the gradient fell by y.

    Where the likelihood is not concave, y is mixed with Bs (Powell's damping) to keep B positive definite.
    """
    size = len(step)
    for i in range(size):
        expected[i] = short_dot(curvature[i], step)
    modelled, seen = short_dot(step, expected), short_dot(step, change)
    if not modelled > 0:
        return
    if seen < 0.2 * modelled:
        trust = 0.8 * modelled / (modelled - seen)
        for i in range(size):
            change[i] = trust * change[i] + (1 - trust) * expected[i]
        seen = 0.2 * modelled
    for i in range(size):
        gained, lost = change[i] / seen, expected[i] / modelled
        for j in range(size):
            curvature[i, j] += gained * change[j] - lost * expected[j]


@in_order
def on_known_peak(peaks: Peaks, known: int, x: Floats, height: float, gap: Floats) -> bool:
    """Is x just below the top of one of the first `known` peaks?"""
    for peak in range(known):
        if -1e-4 < peaks.heights[peak] - height < SAME_PEAK:
            for i in range(len(x)):
                gap[i] = x[i] - peaks.points[peak, i]
            distance = 0.0
            for i in range(len(x)):
                distance += gap[i] * short_dot(peaks.curvatures[peak, i], gap)
            if distance / 2 < SAME_PEAK:
                return True
    return False


@in_order
def has_collapsed(variances: Floats) -> bool:
    count = 0
    for t in range(len(variances)):
        count += variances[t] < COLLAPSED
    return count > 0


@in_order
def climb(
    forward: Recursion,
    density: Density,
    backward: Recursion,
    window: Window,
    layout: Layout,
    terms: Terms,
    scratch: Scratch,
    days: int,
    peaks: Peaks,
    index: int,
    has_curvature: bool,
) -> float:
    """Move `peaks.points[index]` up to a maximum, and return the log-likelihood there.

    Returns −∞ if there is none to be reached, or if it is one of the peaks before `index`.
    """
    x, curvature, size = peaks.points[index], peaks.curvatures[index], layout.size
    gradient, trial_gradient, trial = scratch.vectors[3], scratch.vectors[4], scratch.vectors[5]
    step, spare = scratch.vectors[6], scratch.vectors[7]
    height = evaluate(forward, density, backward, window, layout, terms, x, days, gradient)
    if height == -math.inf:
        return height
    is_kinked = layout.in_logs != 0 or layout.distribution == GENERALIZED_ERROR
    tolerance, age, is_mean_held = KINKED_TOLERANCE if is_kinked else TOLERANCE, int(has_curvature), False
    for _ in range(MAX_STEPS):
        if age == 0:
            information(forward, window, layout, terms, x, days, curvature)
            for i in range(layout.omega if is_mean_held else 0):
                curvature[i, i] += STIFF
        best_target(terms, scratch, x, gradient, curvature, trial)
        for i in range(size):
            step[i] = trial[i] - x[i]
        promise = short_dot(gradient, step)
        if abs(promise) < 2 * tolerance:
            for i in range(layout.omega if is_mean_held else 0):
                curvature[i, i] -= STIFF
            return -math.inf if has_collapsed(window.rows[VARIANCES, columns(layout, days)]) else height

        # Shorten the step until it keeps some of its promise (Armijo), guided by a parabola.
        gain = -math.inf
        while promise > 1e-3 * tolerance:
            gain = (
                evaluate(forward, density, backward, window, layout, terms, trial, days, trial_gradient)
                - height
            )
            if gain > 1e-4 * promise:
                break
            shrink = max(0.5 * promise / (promise - gain), 0.1)
            promise *= shrink
            for i in range(size):
                step[i] *= shrink
                trial[i] = x[i] + step[i]
        if not gain > 1e-4 * abs(promise):
            if age == 0:
                if is_mean_held or not is_kinked:
                    break
                is_mean_held = True  # The mean sits on a kink. The other parameters can still move.
            age = 0
            continue

        height += gain
        for i in range(size):
            x[i] = trial[i]
            gradient[i], trial_gradient[i] = trial_gradient[i], gradient[i] - trial_gradient[i]
        if on_known_peak(peaks, index, x, height, spare):
            break
        learn_curvature(curvature, step, trial_gradient, spare)
        age = (age + 1) % STEPS_BETWEEN_RESETS
    return -math.inf
