"""The faults and warnings that show only when a site's physics is worked out, in words."""

from collections.abc import Iterable, Mapping, Sequence

from damage.exposure import ZONES, HarmKind, LawForm
from damage.site import Chosen, Flaw, PairingError, Site
from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError, quoted
from forestall.study.checks.findings import Findings
from forestall.study.checks.laws import LAW_COLUMNS, laws_in_force
from forestall.study.schema.contents import Contents
from forestall.study.schema.hazards import OF_A_PLACE

_FLAWS: dict[Flaw, tuple[str | None, str]] = {
    Flaw.NO_LAW: (
        None,
        N_(
            "the method has no default here. Give a law, a threshold or a share; or choose No harm."
        ),
    ),
    Flaw.UNFIT_LAW: (
        None,
        N_(
            "this law does not fit this hazard. A toxic or radiation zone takes a share, such "
            "as 10%."
        ),
    ),
    Flaw.OUT_OF_RANGE: (
        "distance_m",
        N_("measures take the distance below zero, or the protection factor below 1."),
    ),
    Flaw.NO_DISTANCE: ("distance_m", N_("this is needed.")),
    Flaw.MOVED_RING: (
        "outer_m",
        N_("a measure cannot move a ring. Count its people at places instead."),
    ),
    Flaw.DENSITY_IN_A_ROOM: ("place", N_("a room needs a count of people, not a density.")),
    Flaw.NO_OUTER_DISTANCE: ("outer_m", N_("this is needed.")),
}
"""Each flaw's column, unless it is a law's, and its cause."""


def check_physics(
    found: Findings, contents: Contents, site: Site, sets: Mapping[str, Sequence[Chosen]]
) -> None:
    """Try each hazard alone, then each pairing under its scenario's sets of measures."""
    trials: dict[str, Sequence[Chosen]] = dict.fromkeys(site.hazards, ((),))
    if not all(_method_works(found, contents, site, hazard, ()) for hazard in site.hazards):
        return
    for index, pairing in enumerate(site.pairings):
        trials[pairing.hazard] = sets[site.hazards[pairing.hazard].scenario]
        for chosen in trials[pairing.hazard]:
            if not _method_works(found, contents, site, pairing.hazard, chosen):
                return
            try:
                site.exposure(index, chosen)
            except PairingError as error:
                column, cause = _FLAWS[error.flaw]
                column = column if error.outcome is None else LAW_COLUMNS[error.outcome]
                found.fault("exposure", index, column, _(cause))
                return
    _warn(found, contents, site, trials)


def _method_works(
    found: Findings, contents: Contents, site: Site, hazard: str, chosen: Chosen
) -> bool:
    """If not, blame the row that gave the input: a measure's, if any has changed the hazard."""
    try:
        site.field(hazard, chosen)
    except StudyError as error:
        changed = {
            row.input: index
            for index, row in enumerate(contents.changes)
            if row.hazard == hazard and row.measure in chosen and row.input not in OF_A_PLACE
        }
        stated = {
            row.input: index
            for index, row in enumerate(contents.hazard_inputs)
            if row.hazard == hazard
        }
        for problem in error.problems:
            if changed:
                table, row = "changes", changed.get(problem.column or "", max(changed.values()))
            elif problem.column in stated:
                table, row = "hazard_inputs", stated[problem.column]
            else:
                table, row = "hazards", list(site.hazards).index(hazard)
            found.fault(table, row, problem.column, problem.cause)
        return False
    return True


def _warn(
    found: Findings, contents: Contents, site: Site, trials: Mapping[str, Sequence[Chosen]]
) -> None:
    """Each warning once, with the first set of measures that gives it."""
    names = {measure.id: quoted(measure.shown_name) for measure in contents.measures}
    for row, (hazard, sets) in enumerate(trials.items()):
        alone = [*site.field(hazard, ())[1], *_flat_shares(contents, site, hazard)]
        alone += _unused_probit(site, hazard)
        texts = {warning: warning for warning in alone}
        for chosen in sets:
            for warning in (one for one in site.field(hazard, chosen)[1] if one not in texts):
                acting = {change.measure for change in site.hazards[hazard].input_changes(chosen)}
                listed = ", ".join(names[measure] for measure in sorted(acting))
                texts[warning] = _("With {names}: {text}", names=listed, text=warning)
        for text in texts.values():
            found.warn("hazards", row, None, text)


def _unused_probit(site: Site, hazard: str) -> Iterable[str]:
    laws = (law for pairing in site.pairings if pairing.hazard == hazard for law in pairing.laws)
    used = any(law and law.form is LawForm.HEAT for law in laws)
    if site.hazards[hazard].inputs.get("heat_probit") == "gost-98" and not used:
        yield _("the GOST probit counts only where the law for deaths is {law}.", law="heat")


def _flat_shares(contents: Contents, site: Site, hazard: str) -> Iterable[str]:
    field = site.field(hazard, ())[0]
    if field.in_a_room or field.factor in ZONES:
        return
    for index in (n for n, pairing in enumerate(site.pairings) if pairing.hazard == hazard):
        pairing = site.pairings[index]
        texts = laws_in_force(contents.exposure[index], site.places[pairing.place], field)
        for outcome in HarmKind:
            if (law := pairing.laws[outcome]) and law.form is LawForm.SHARE and law.share:
                yield _(
                    "the share {text} applies at any distance and behind any protection.",
                    text=texts[outcome],
                )
