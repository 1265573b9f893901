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
    """Or else, what every load would have to be divided by."""
    laws: tuple[str, ...] = ()
    """Of death, as they are in force there."""
    law_in_doubt: bool = False
    """One of them ignores what kills at its load, so the risk may be higher than `after`."""

    @property
    def is_above_limit(self) -> bool:
        return self.after > self.limit * BREACH

    @property
    def is_broadly_acceptable(self) -> bool:
        return self.after <= _BROADLY_ACCEPTABLE and not self.law_in_doubt


def _risks(study: Study, plan: Plan) -> Floats:
    model = study.model
    assert model.losses.individuals is not None
    return sum_by(
        model.losses.for_individuals.expected(plan),
        model.losses.individuals.place,
        len(study.places),
    )


def _person(study: Study, place: int, plan: Plan) -> Person:
    """Who can be moved or shielded further. Each way in which measures fail is an accident."""
    site, losses = study.site, study.model.losses.for_individuals
    assert site is not None and losses.individuals is not None
    lines, tree = losses.lines, losses.scenarios.tree
    deadly = losses.fraction_by_effects(losses.calendar.in_service(plan)) * lines.portion
    left = losses.weights * lines.by_scenario(deadly, losses.individuals.place == place, len(tree))
    serving = losses.calendar.in_service(plan)
    failing = [m for m in losses.physical if serving[m] and losses.reliability[m] < 1]
    failing, people = failing[:MOST_ENUMERATED], []
    for works in subsets(len(failing)):
        serving[failing] = works
        chance = np.where(
            works, losses.reliability[failing], 1 - losses.reliability[failing]
        ).prod()
        frequencies = (
            chance * left * tree.accumulate_from_roots(np.multiply, losses.switched_on(serving))
        )
        by_id = dict(zip(study.ids("scenarios"), frequencies.tolist(), strict=True))
        people.append(site.person(study.places[place].id, study.ids_of(serving), by_id))
    return replace(people[0], accidents=[one for person in people for one in person.accidents])


def individual_risks(study: Study, plan: Plan) -> tuple[PlaceRisk, ...]:
    """For each place with a count of people. Empty without stated frequencies."""
    if study.site is None or not study.model.losses.scenarios.has_frequencies:
        return ()
    before, after = _risks(study, study.model.calendar.empty_plan()), _risks(study, plan)
    doubts = doubts_by_place(study, study.in_service(plan))
    return tuple(
        PlaceRisk(
            place.id,
            place.shown_name,
            float(before[index]),
            float(after[index]),
            place.risk_limit,
            *_person(study, index, plan).required_distance_and_protection(place.risk_limit),
            laws=death_laws(study, place.id),
            law_in_doubt=place.id in doubts,
        )
        for index, place in enumerate(study.places)
        if place.people
    )
