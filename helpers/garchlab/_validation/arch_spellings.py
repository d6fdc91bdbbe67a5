"""Students bring arch's arguments from every tutorial. Each is accepted, or told what to write here."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from garchlab._validation.messages import suggestion

Function = TypeVar("Function", bound=Callable[..., Any])

IN_ARCH = "gl.forecast and gl.value_at_risk take its result too."
_SLICE = 'Pass only the days that you want, as in model.fit(returns.loc["2010":"2017"]).'
_NO_SETTINGS = "The search sets its own tolerances, and tries several starts. Leave it out."

# An argument with no advice is accepted and ignored: nothing here prints while it fits, or rescales.
OF_MODEL = {
    "y": 'A model holds no data. The returns go to fit: gl.Model(dist="t").fit(returns).',
    "o": 'For arch\'s o=1, write vol="gjr". vol="egarch" always has its asymmetric term. For o=0, leave it out.',
    "lags": 'For arch\'s mean="AR", lags=2, write ar=2.',
    "x": 'There are no regressors here. For those, use arch_model(returns, x=x, mean="ARX") and its own forecast.',
    "power": f"Only squares are modelled here. Fit arch_model(returns, power=1.0): {IN_ARCH}",
    "hold_back": "Every order already uses every day, so AIC and BIC compare. Leave it out.",
    "rescale": "",
}
OF_FIT = {
    **dict.fromkeys(("disp", "update_freq", "show_warning"), ""),
    **dict.fromkeys(("first_obs", "last_obs"), _SLICE),
    **dict.fromkeys(("tol", "options"), _NO_SETTINGS),
    "starting_values": "Here that is written start=.",
    "backcast": 'Choose presample="backcast" or presample="mean".',
    "x": OF_MODEL["x"],
}
OF_FORECAST = {
    "reindex": "",
    **dict.fromkeys(
        ("start", "align"), "For a forecast on each later day, use gl.static_forecast(fit, later_returns)."
    ),
    "method": "The method is chosen for you: a formula where there is one. Leave it out.",
    "simulations": "Here that is written paths=.",
}


class UnknownArgument(ValueError, TypeError):
    """Caught both as bad input and as Python's usual error for an unknown keyword."""


def knowing_arch(advice: Mapping[str, str]) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        known = [name for name in inspect.signature(function).parameters if name != "self"]

        @wraps(function)
        def checked(*args: Any, **kwargs: Any) -> Any:
            for name in [name for name in kwargs if name not in known]:
                fix = advice.get(
                    name, f"{suggestion(name, known)} The arguments are {', '.join(known)}.".strip()
                )
                if fix:
                    raise UnknownArgument(f"There is no argument {name}= here. {fix}")
                del kwargs[name]
            return function(*args, **kwargs)

        return cast(Function, checked)

    return decorate
