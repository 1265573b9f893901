"""The laws of death behind a verdict on lives, and where they cannot be trusted."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from damage.exposure import HarmKind, LawForm
from damage.overlooked import CauseOfDeath, overlooked
from damage.site import Site
from forestall.base import formats
from forestall.base.i18n import N_, _
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold
from forestall.study.checks.laws import law_label, laws_in_force
from forestall.study.schema.hazards import NAMED_LAWS
from forestall.study.study import Study

_CAUSE_WORDING = {
    CauseOfDeath.FLAME: N_("people there are inside the flame of {hazard}"),
    CauseOfDeath.HEAT: N_("the heat of {hazard} can kill there"),
    CauseOfDeath.BLAST: N_("the blast of {hazard} can kill there by debris and collapse"),
    CauseOfDeath.ROOM: N_("people there are in the room where {hazard} explodes"),
    CauseOfDeath.FRAGMENTS: N_("fragments from {hazard} get through"),
    CauseOfDeath.LETHAL_DOSE: N_("{hazard} can bring a lethal dose there"),
    CauseOfDeath.ZONE: N_("people there are within the zone of {hazard}"),
}


def death_laws(study: Study, place_id: str) -> tuple[str, ...]:
    """The labels of the laws of death in force at a place, each once; none if nobody is there."""
    if (site := study.site) is None or not site.places[place_id].people:
        return ()
    rows = (index for index, row in enumerate(study.exposure) if row.place == place_id)
    return tuple(dict.fromkeys(_death_law_label(study, site, index) for index in rows))


def laws_sentence(study: Study) -> str | None:
    """A sentence that names every law of death in force. None if no hazard reaches anyone."""
    laws = dict.fromkeys(law for place in study.places for law in death_laws(study, place.id))
    return _("Deaths are modelled by: {laws}.", laws="; ".join(laws)) if laws else None


def laws_in_doubt(study: Study, in_service: Sequence[str]) -> list[str]:
    """The sentences of `doubts_by_place`: one for each place that can have no all-clear."""
    return list(doubts_by_place(study, in_service).values())


def doubts_by_place(study: Study, in_service: Sequence[str]) -> dict[str, str]:
    """By place id, a sentence where the law of death ignores something that kills there.

    `in_service` holds ids of measures. Two states are tried: all of them work, or only those that
    cannot fail do.
    """
    if (site := study.site) is None:
        return {}
    may_fail = {measure.id for measure in study.measures if measure.reliability < 1}
    never_failing = [measure for measure in in_service if measure not in may_fail]
    return dict(_doubts(study, site, never_failing)) | dict(_doubts(study, site, in_service))


def _doubts(study: Study, site: Site, working: Sequence[str]) -> Iterator[tuple[str, str]]:
    """(place id, sentence) for each exposure with an overlooked cause, when these measures work."""
    hazards = {hazard.id: hazard.shown_name for hazard in study.hazards}
    places = {place.id: place.shown_name for place in study.places}
    for index, pairing in enumerate(site.pairings):
        place, scenario = site.places[pairing.place], site.hazards[pairing.hazard].scenario
        if not place.people * place.presence or not _can_happen(site, scenario, working):
            continue
        if overlooked_cause := overlooked(site.exposure(index, working), place, pairing.outer):
            sentence = _(
                "The law for deaths at {place}, {law}, may count too few: {cause}.",
                place=quoted(places[pairing.place]),
                law=quoted(_death_law_label(study, site, index)),
                cause=_(_CAUSE_WORDING[overlooked_cause], hazard=quoted(hazards[pairing.hazard])),
            )
            yield pairing.place, sentence


def _can_happen(site: Site, scenario: str, in_service: Sequence[str]) -> bool:
    """Whether each branch on the way to the scenario is triggered, or needs no trigger."""
    steps = pairwise(site.path(scenario))
    return all(
        site.triggered_branches(parent, in_service).get(branch, True) for parent, branch in steps
    )


def _death_law_label(study: Study, site: Site, index: int) -> str:
    """The law of death for the row of exposure at this position, as people read it."""
    row, exposure = study.exposure[index], site.exposure(index, ())
    text = laws_in_force(row, site.places[row.place], exposure.field)[HarmKind.DEATH] or ""
    if text in NAMED_LAWS or any(fold(text) == fold(defined.law) for defined in study.laws):
        return law_label(text)
    if exposure.death.form is LawForm.SHARE:
        share = formats.typed(exposure.death.share, as_percent=True)
        return _("{share} of those reached die", share=share)
    return _("Everyone dies above a load of {load}", load=formats.typed(exposure.death.load))
