"""Forestall: which protective measures are worth their cost?

The names in `__all__`, and the fields of the results that they return, are the public API.
"""

from forestall.base.own_packages import own_packages

with own_packages():
    from forestall.analysis.evaluation import evaluate
    from forestall.analysis.optimum import optimize
    from forestall.analysis.risk import risk
    from forestall.analysis.score import weights
    from forestall.analysis.updating.update import update
    from forestall.analysis.whatif.rates import sweep
    from forestall.analysis.whatif.simulation import simulate
    from forestall.base.problems import InfeasibleError, Problem, StudyError
    from forestall.base.version import VERSION
    from forestall.calculators import calculate
    from forestall.files.opening import example, load
    from forestall.files.writers.saving import save
    from forestall.reports.export import export
    from forestall.study.study import Study

__version__ = VERSION
__all__ = [
    "InfeasibleError",
    "Problem",
    "Study",
    "StudyError",
    "calculate",
    "evaluate",
    "example",
    "export",
    "load",
    "optimize",
    "risk",
    "save",
    "simulate",
    "sweep",
    "update",
    "weights",
]
