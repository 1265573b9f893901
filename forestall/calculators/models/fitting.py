"""A harm law from test data."""

import math

import numpy as np

from damage import fitting
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import Calculator, InputError, Output, Values, Warn, number

_SIGNIFICANCE = 0.05
_LAWS = {"normal": N_("Normal"), "lognormal": N_("Lognormal"), "weibull": N_("Weibull")}
_GOODNESS = {
    "normal_log_likelihood": N_("Normal: log-likelihood"),
    "normal_kolmogorov": N_("Normal: Kolmogorov D"),
    "normal_kolmogorov_p": N_("Normal: p of D"),
    "normal_chi_squared": N_("Normal: χ²"),
    "normal_chi_squared_p": N_("Normal: p of χ²"),
    "lognormal_log_likelihood": N_("Lognormal: log-likelihood"),
    "lognormal_kolmogorov": N_("Lognormal: Kolmogorov D"),
    "lognormal_kolmogorov_p": N_("Lognormal: p of D"),
    "lognormal_chi_squared": N_("Lognormal: χ²"),
    "lognormal_chi_squared_p": N_("Lognormal: p of χ²"),
    "weibull_log_likelihood": N_("Weibull: log-likelihood"),
    "weibull_kolmogorov": N_("Weibull: Kolmogorov D"),
    "weibull_kolmogorov_p": N_("Weibull: p of D"),
    "weibull_chi_squared": N_("Weibull: χ²"),
    "weibull_chi_squared_p": N_("Weibull: p of χ²"),
}


def _warn_of_doubts(fits: dict[str, fitting.Fit], has_chi_squared: bool, warn: Warn) -> None:
    if not has_chi_squared:
        warn(
            _(
                "With fewer than {count} values, χ² is left out and the laws are hard to tell "
                "apart.",
                count=fitting.FEWEST_FOR_CHI_SQUARED,
            )
        )
    for law, law_fit in fits.items():
        if min(law_fit.kolmogorov_p, law_fit.chi_squared_p or 1) < _SIGNIFICANCE:
            warn(_("{law}: a test rejects this law at the 5% level.", law=_(_LAWS[law])))


def _fit(given: Values, warn: Warn) -> Values:
    sample = np.sort(given["sample"])
    if len(sample) < fitting.FEWEST or sample[0] == sample[-1]:
        raise InputError("sample", _("give three or more values that are not all equal."))
    fits = {law: fitting.fit(sample, law) for law in fitting.LAWS}
    normal, lognormal, weibull = fits.values()
    has_chi_squared = normal.chi_squared is not None
    _warn_of_doubts(fits, has_chi_squared, warn)
    points = np.column_stack([sample, *(law_fit.quantiles for law_fit in fits.values())]).tolist()
    return {
        **{f"{law}_{name}": value for law in fits for name, value in vars(fits[law]).items()},
        "best_law": max(fits, key=lambda law: fits[law].log_likelihood),
        "count": len(sample),
        "mean": normal.location,
        "standard_deviation": normal.scale,
        "median": lognormal.median,
        "sigma": lognormal.scale,
        "weibull_shape": 1 / weibull.scale,
        "weibull_scale": math.exp(weibull.location),
        "bins": fitting.bin_count(len(sample)) if has_chi_squared else None,
        "probability_plot": [dict(zip(("observed", *fits), row, strict=True)) for row in points],
    }


CALCULATORS = (
    Calculator(
        "fit",
        N_("Harm law from tests"),
        N_("A harm law from the loads at which specimens failed, with its goodness of fit."),
        N_(
            "The normal, lognormal and Weibull laws are fitted by maximum likelihood, and the "
            "best is the most likely. Kolmogorov's D and χ², over equally likely bins, test each. "
            "Their p-values come from 4,000 simulated samples fitted in the same way (Lilliefors' "
            "correction), and are good to about 0.01 near 0.05. Every specimen must have been "
            "loaded to failure. The sample says little about loads beyond its own range."
        ),
        (
            number(
                "sample",
                N_("Loads at failure"),
                help=N_("Numbers parted by semicolons, spaces or new lines."),
                series=True,
            ),
        ),
        (
            Output("best_law", N_("Best law"), style=Style.TEXT, choices=_LAWS, main=True),
            Output("median", N_("Lognormal: median"), main=True),
            Output("sigma", N_("Lognormal: σ"), main=True),
            Output("mean", N_("Normal: mean")),
            Output("standard_deviation", N_("Normal: standard deviation")),
            Output("weibull_median", N_("Weibull: median")),
            Output("weibull_shape", N_("Weibull: shape")),
            Output("weibull_scale", N_("Weibull: scale")),
            *(Output(name, label) for name, label in _GOODNESS.items()),
            Output("count", N_("Sample size"), style=Style.WHOLE),
            Output("bins", N_("Bins for χ²"), style=Style.WHOLE),
            Output("probability_plot", N_("Probability plot")),
        ),
        _fit,
        {
            "sample": [
                *(15.04, 15.49, 15.8, 14.66, 14.86, 13.5, 16.6, 17.72, 14.24, 18.65),
                *(17.32, 19.2, 17.37, 20.16, 18.46, 19.0, 17.07, 15.63, 17.51, 17.21),
            ]
        },
    ),
)
