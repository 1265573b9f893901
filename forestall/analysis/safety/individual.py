"""Individual risk at each place, and what would bring it within its limit."""

from dataclasses import dataclass, replace

import numpy as np

from damage.arrays import Floats, sum_by
from damage.exposure import Person
from forestall.analysis.safety.laws import death_laws, doubts_by_place
from forestall.study.study import Study
from measures.consequences import subsets
from measures.plan import Plan
from measures.safety.limits import BREACH
from measures.safety.outcomes import MOST_ENUMERATED

_BROADLY_ACCEPTABLE = 1e-6


@dataclass(frozen=True)
class PlaceRisk:
    """One person's yearly chance of death at a place."""

    id: str
    name: str
    before: float
    after: float
    limit: float
    further_m: float | None
    """How much further from every hazard would meet the limit; 0 if it is met."""
    protection_needed: float | None
    """Or else, the further factor that every load would have to be divided by; 1 if it is met."""
    laws: tuple[str, ...] = ()
    """The laws of death in force there."""
    law_in_doubt: bool = False
    """One of them ignores what kills at its load, so the risk may be higher than `after`."""

    @property
    def is_above_limit(self) -> bool:
        """Whether the risk with the measures exceeds the limit by more than rounding."""
        return self.after > self.limit * BREACH

    @property
    def is_broadly_acceptable(self) -> bool:
        """Whether it is at most one in a million a year, by laws that are not in doubt."""
        return self.after <= _BROADLY_ACCEPTABLE and not self.law_in_doubt


def _risk_by_place(study: Study, plan: Plan) -> Floats:
    """As (places,): one person's yearly chance of death once the plan is finished."""
    model = study.model
    assert model.losses.individuals is not None
    return sum_by(
        model.losses.for_individuals.expected(plan),
        model.losses.individuals.place,
        len(study.places),
    )


def _exposed_person(study: Study, place: int, plan: Plan) -> Person:
    """Someone at the place with this position, for trying more distance or more protection.

    Each combination of working and failed measures makes accidents of its own, whose frequencies
    carry its chance. Measures beyond the first MOST_ENUMERATED that may fail are taken to fail,
    so that the advice errs on the safe side.
    """
    site, losses = study.site, study.model.losses.for_individuals
    assert site is not None and losses.individuals is not None
    lines, tree = losses.lines, losses.scenarios.tree
    in_service = losses.calendar.in_service(plan)
    residual_by_line = losses.fraction_by_effects(in_service) * lines.portion
    is_at_place = losses.individuals.place == place
    # As (scenarios,): events a year, scaled down by the effects that simply multiply.
    residual_frequency = losses.weights * lines.by_scenario(
        residual_by_line, is_at_place, len(tree)
    )
    may_fail = [m for m in losses.physical if in_service[m] and losses.reliability[m] < 1]
    working = in_service & ~losses.calendar.flags_for(*may_fail)
    may_fail = may_fail[:MOST_ENUMERATED]
    reliability = losses.reliability[may_fail]
    people = []
    for works in subsets(len(may_fail)):
        working[may_fail] = works
        state_chance = np.where(works, reliability, 1 - reliability).prod()
        is_triggered = tree.accumulate_from_roots(np.multiply, losses.switched_on(working))
        frequencies = state_chance * residual_frequency * is_triggered
        by_id = dict(zip(study.ids("scenarios"), frequencies.tolist(), strict=True))
        people.append(site.person(study.places[place].id, study.ids_of(working), by_id))
    accidents = [accident for person in people for accident in person.accidents]
    return replace(people[0], accidents=accidents)


def individual_risks(study: Study, plan: Plan) -> tuple[PlaceRisk, ...]:
    """Individual risk at each place with people, today and once the plan is finished.

    It is the sum over scenarios of frequency x presence x chance of death. The result is empty
    without hazards, or unless all frequencies are stated.
    """
    if study.site is None or not study.model.losses.scenarios.has_frequencies:
        return ()
    before, after = (
        _risk_by_place(study, study.model.calendar.empty_plan()),
        _risk_by_place(study, plan),
    )
    doubts = doubts_by_place(study, study.in_service(plan))
    return tuple(
        PlaceRisk(
            place.id,
            place.shown_name,
            float(before[index]),
            float(after[index]),
            place.risk_limit,
            *_exposed_person(study, index, plan).required_distance_and_protection(place.risk_limit),
            laws=death_laws(study, place.id),
            law_in_doubt=place.id in doubts,
        )
        for index, place in enumerate(study.places)
        if place.people
    )
