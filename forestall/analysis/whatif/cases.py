"""The study under other settings, side by side: named cases, and flat rates beside schedules."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from forestall.analysis import optimum
from forestall.analysis.optimum import SIDE_LIMIT, Point, Progress, unobserved
from forestall.base import formats
from forestall.base.cells import to_typed
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError, Problem, StudyError
from forestall.library import presets
from forestall.study.schema.settings import SETTINGS
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.finance import Schedule
from measures.model import Model


@dataclass(frozen=True)
class Case:
    """The study under one group of settings: how a given set fares, and which set is best."""

    name: str
    changes: str
    """The settings that differ, as people read them; or the source of a preset schedule."""
    set_npu: float
    """The NPU in this case of the set that is being tested."""
    best: Point | None
    """None if no set meets the rules in this case."""

    def has_best_of(self, other: "Case") -> bool:
        """Whether both cases have a best plan, with the same measures in the same years."""
        return bool(self.best and other.best and self.best.starts == other.best.starts)


def _solve_variants(
    study: Study,
    variants: Mapping[str, tuple[str, Study, Model]],
    measures: Selection,
    progress: Progress,
    seconds: float = SIDE_LIMIT,
) -> tuple[Case, ...]:
    """The study as it stands, then each variant, with up to `seconds` for each solve.

    `variants` gives, by name, the text of its changes, its study and its model.
    """
    cases = list[Case]()
    plan = study.choose(measures)
    all_variants = {_("As it stands"): ("", study, study.model), **variants}
    for name, (changes, variant, variant_model) in all_variants.items():
        progress(len(cases) / (len(variants) + 1))
        # Another period does not make an accident more or less frequent.
        model = variant_model.with_losses(
            period=variant_model.losses.period and study.model.finance.years
        )
        try:
            best = optimum.point_of(variant, optimum.solve(variant, seconds, model), model)
        except InfeasibleError:
            best = None
        cases.append(Case(name, changes, float(model.npu(plan)), best))
    return tuple(cases)


def compare_cases(
    study: Study, measures: Selection, progress: Progress = unobserved
) -> tuple[Case, ...]:
    """The study as it stands and in each of its named cases, each testing the set `measures`.

    It is empty if the study names no case. Raises StudyError if a case's settings are faulty.
    """
    if not study.tables["cases"]:
        return ()
    settings_by_case: dict[str, dict[str, object]] = {}
    for row in study.stored()["cases"]:
        settings_by_case.setdefault(row["case"], {})[row["key"]] = row.get("value")
    variants = {}
    for name, settings in settings_by_case.items():
        try:
            variant = study.with_settings(**settings)
        except StudyError as error:
            causes = (
                Problem(f"{name}: {p.cause}", "cases", None, p.column) for p in error.problems
            )
            raise StudyError(*causes) from None
        changes = (
            f"{_(SETTINGS[key].label)}: "
            f"{to_typed(getattr(variant.settings, key), SETTINGS[key]) or formats.MISSING}"
            for key in settings
        )
        variants[f"{name} " if name == _("As it stands") else name] = (
            "; ".join(changes),
            variant,
            variant.model,
        )
    return _solve_variants(study, variants, measures, progress)


def compare_schedules(
    study: Study, measures: Selection, progress: Progress = unobserved
) -> tuple[Case, ...]:
    """The set `measures` and the best set, at the study's rates and at each preset's.

    A schedule of several rates is followed by its first rate held flat.
    """
    variants, finance = {}, study.model.finance

    def variant_with(source: str, schedule: Schedule) -> tuple[str, Study, Model]:
        return source, study, replace(study.model, finance=replace(finance, schedule=schedule))

    for preset in [None, *presets.presets("rates")]:
        schedule = tuple(map(tuple, preset["bands"])) if preset else finance.schedule
        if preset:
            variants[_(preset["name"])] = variant_with(presets.citation(preset), schedule)
        if len(schedule) > 1:
            name = _("{rate}, flat", rate=formats.percent(schedule[0][1], 6))
            variants.setdefault(name, variant_with("", schedule[:1]))
    return _solve_variants(study, variants, measures, progress, optimum.each_of_many(study))
