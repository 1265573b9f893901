"""How the answer moves with the assumptions."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forestall.analysis.whatif import information, sensitivity, simulation
from forestall.analysis.whatif.loss_distribution import frequencies_needed, loss_distribution_of
from forestall.base.columns import Column, Kind
from forestall.base.i18n import N_, _
from forestall.base.limits import DRAWS
from forestall.charts import uncertainty as charts
from forestall.study.selection import Starts
from forestall.ui.components import background, kept_inputs, navigation, solving, widgets
from forestall.ui.components import headline as appraisal
from forestall.ui.components.tables import result_table
from forestall.ui.pages.sections import comparing, rate_studies
from forestall.ui.session.workspace import Workspace
from forestall.views.appraisal import basis_caution
from forestall.views.whatif import uncertainty as views

_SWING = Column(
    "swing",
    Kind.SHARE,
    N_("Swing"),
    N_("How far an input without a range moves each way, as a share of its stated value."),
    needed=True,
    default=sensitivity.SWING,
    above=0,
    most=0.99,
)
_SAMPLING = (
    Column(
        "draws",
        Kind.WHOLE,
        N_("Draws"),
        "",
        needed=True,
        default=simulation.DRAWS,
        least=2,
        most=DRAWS.most,
    ),
    Column(
        "seed",
        Kind.WHOLE,
        N_("Seed"),
        N_("The same seed gives the same result."),
        needed=True,
        default=simulation.SEED,
        least=0,
    ),
)


def show(workspace: Workspace) -> None:
    if not navigation.has_measures(workspace.study):
        return
    sections = {
        "rates": (_("Rates"), rate_studies.rates),
        "periods": (_("Periods and schedules"), rate_studies.periods),
        "cases": (_("Cases and other studies"), comparing.show),
        "tornado": (_("Sensitivity"), _tornado),
        "simulation": (_("Simulation"), _simulation),
    }
    tabs, measures, _best = solving.chosen_set(workspace)
    with tabs:
        section, draw = kept_inputs.open_section(workspace, "whatif", sections)
    widgets.warnings([basis_caution(workspace.study, None)])
    with st.container(key=f"whatif-{section}"):
        draw(workspace, measures)
    appraisal.assumptions(workspace.study)


def _tornado(workspace: Workspace, measures: Starts) -> None:
    answer, currency = st.container(), workspace.study.currency
    if (given := kept_inputs.figures(workspace, "tornado", [_SWING], 6)) is None:
        return
    with answer, st.spinner(_("Varying each input")):
        found = workspace.result(sensitivity.tornado, measures, given["swing"])
        widgets.answer(views.tornado_sentence(found))
    if found.bars:
        widgets.chart(charts.tornado(found, currency))
    result_table(views.tornado_table(found, currency))


def _simulation(workspace: Workspace, measures: Starts) -> None:
    with st.container():
        answer = st.container()
        draws = replace(_SAMPLING[0], default=simulation.usual_draws(workspace.study))
        if given := kept_inputs.figures(workspace, "simulation", [draws, _SAMPLING[1]], 6):
            asked = measures, given["draws"], given["seed"]
            with answer:
                found = solving.in_steps(
                    workspace, _("Simulating"), simulation.uncertainty, *asked, whole=True
                )
            if found is None:
                return  # Drawing the rest now would hold the answer up.
            _doubt(workspace, found, answer)
    _luck(workspace, measures)


def _doubt(workspace: Workspace, found: simulation.Uncertainty, answer: DeltaGenerator) -> None:
    currency = workspace.study.currency
    with answer:
        if not found.ranges:
            st.info(
                _(
                    "No figure has a range yet. In the forms for risks and measures, type one "
                    "such as 1/500 to 1/50, or give a low and a high under More."
                )
            )
            navigation.link("risks", _("Risks"), "form")
            return
        widgets.answer(views.simulation_sentence(found, currency))
        widgets.caption(views.mean_sentence(found, currency))
    with st.container():
        _worth_finding_out(workspace, found.seed)
    if found.histogram:
        widgets.chart(charts.histogram(found, currency))
    result_table(views.sets_table(found, currency))
    if found.drivers:
        widgets.chart(charts.drivers(found.drivers))
    if found.priced:
        widgets.chart(charts.intervals(found.priced, currency))
    result_table(views.measures_table(found, currency))
    result_table(views.drivers_table(found, currency))


def _worth_finding_out(workspace: Workspace, seed: int) -> None:
    study = workspace.study
    solves = information.usual_solves(study)
    resolved = background.result(
        workspace,
        "information",
        (study.model_key, seed),
        _("Finding which figure is worth checking"),
        partial(information.solve_draws, study, solves, simulation.DRAWS, seed),
    )
    if resolved is None:
        return
    found = resolved.information
    if sentence := views.information_sentence(found, study.currency):
        widgets.answer(sentence)
    result_table(views.unknowns_table(found, study.currency))
    result_table(views.chosen_table(study, found, resolved.chance_chosen))


def _luck(workspace: Workspace, measures: Starts) -> None:
    with st.spinner(_("Simulating")):
        luck = workspace.result(loss_distribution_of, measures, simulation.SEED)
    if luck is None:
        st.info(widgets.plain(frequencies_needed(workspace.study)))
        return
    widgets.answer(views.luck_sentence(luck, workspace.study.currency))
    widgets.caption(_("This is luck: what one period may bring, even if every input is right."))
    widgets.chart(charts.losses(luck, workspace.study.currency))
    result_table(views.luck_table(luck, workspace.study.currency))
