"""What all results share."""

import math
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

import numpy as np

from forestall.study.study import Study

Priced_co = TypeVar("Priced_co", bound=float | None, covariant=True)
"""A figure that needs a price or a known effect. A set always has one; a single measure may not."""


@dataclass(frozen=True)
class Band:
    """One step of a discount schedule: the yearly rate, as a fraction, from this year on."""

    from_year: int
    rate: float


@dataclass(frozen=True)
class Assumptions:
    """The settings that a result rests on."""

    name: str
    currency: str
    years: int
    discount: tuple[Band, ...]
    basis: str
    timing: str
    damage_annuity: float
    """The present value of one unit of damage in every year of the period, with its growth."""
    cost_annuity: float
    """The same for a running cost."""


@dataclass(frozen=True)
class Result:
    """What an operation gives. A field such as `global_` loses its underscore in the JSON."""

    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line gives it with --json."""
        return asdict(self, dict_factory=lambda items: {k.rstrip("_"): _plain(v) for k, v in items})


@dataclass(frozen=True)
class StudyResult(Result):
    """A result whose figures depend on the study's financial settings, which it carries."""

    assumptions: Assumptions


def _plain(value: Any) -> Any:
    """With lists for tuples, and Python's own numbers for numpy's, which JSON cannot hold."""
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def figure(value: Any) -> float | None:
    """A plain float from an array's element, or None in place of NaN or an infinity."""
    return float(value) if math.isfinite(value) else None


def assumptions_of(study: Study) -> Assumptions:
    """The study's settings as a result states them, with the annuity factors that they give."""
    finance = study.model.finance
    return Assumptions(
        name=study.name,
        currency=study.currency,
        years=finance.years,
        discount=tuple(Band(*band) for band in finance.schedule),
        basis=study.settings.basis,
        timing=finance.timing,
        damage_annuity=finance.damage_annuity,
        cost_annuity=finance.cost_annuity,
    )


def warnings_of(study: Study, *further_warnings: str) -> tuple[str, ...]:
    """The warnings on the study itself, then each further one that is not empty."""
    return (*map(str, study.warnings), *filter(None, further_warnings))
