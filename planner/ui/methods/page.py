"""The form, the progress and the results of the Methods page."""

import streamlit as st

from planner.model import Scenario
from planner.model.optional_rules import RULE_NAMES
from planner.model.units import listed
from planner.modes import mode_of
from planner.ui.edits.rules import refused_rules, without_refused_rules
from planner.ui.methods.curves import convergence_chart
from planner.ui.methods.standings import Standings
from planner.ui.methods.trial import Trial
from planner.ui.text import plain, sentences
from planner.ui.workspace.effort import plans_alike
from planner.ui.workspace.state import Workspace

_TRIAL = "methods-trial"
_REFRESH_S = 0.7


def compare_methods(workspace: Workspace) -> None:
    scenario, mode = workspace.scenario, mode_of(workspace.scenario)
    trial: Trial | None = st.session_state.get(_TRIAL)
    running = trial is not None and not trial.ended.is_set()
    st.caption(plain(f"{scenario.name or 'Untitled'} · {mode.title}"))
    needs = sentences(mode.needs(scenario))
    for need in needs[:5]:
        st.error(plain(need))
    _form(workspace, _common_ground(scenario), disabled=running or bool(needs))
    if trial is None:
        st.info(
            "How does Skyhaul's search compare with the published methods? **Run** plans this day "
            "with each chosen method in turn, from scratch and with the same time."
        )
    elif running:
        _watch(trial)
    else:
        _finished(workspace, trial)


def _common_ground(scenario: Scenario) -> Scenario:
    """The day for the trial: if the planner agrees, without the rules that few methods keep."""
    strictest = _strictest_method(scenario)
    if not (refused := refused_rules(scenario, strictest)):
        return scenario
    names = listed([RULE_NAMES[key] for key in refused])
    hint = "The published methods and the exact one refuse a day with these. Your scenario is kept."
    if st.checkbox(f"Run all methods without {names}", value=True, help=hint):
        return without_refused_rules(scenario, strictest)
    return scenario


def _strictest_method(scenario: Scenario) -> str:
    methods = mode_of(scenario).methods
    return min(methods, key=lambda name: len(methods[name].optional_rules))


def _form(workspace: Workspace, scenario: Scenario, *, disabled: bool) -> None:
    mode = mode_of(workspace.scenario)
    with st.container(border=True):
        methods = st.pills(
            "Methods to run",
            list(mode.methods),
            selection_mode="multi",
            default=list(mode.methods),
            format_func=lambda name: mode.methods[name].title,
            key=f"methods-{mode.name}",
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            seconds = st.number_input("Most seconds for each", 1, 3600, 5, width=190)
            seed = st.number_input(
                "Random seed", 0, 10**9, 1, width=190, help="Another seed makes other choices."
            )
            if st.button("Run", type="primary", disabled=disabled or not methods, width=120):
                chosen = [name for name in mode.methods if name in methods]
                st.session_state[_TRIAL] = Trial(
                    scenario,
                    chosen,
                    seconds,
                    seed,
                    workspace.wanted,
                    lambda: workspace.planning.busy,
                )
                st.rerun()


@st.fragment(run_every=_REFRESH_S)
def _watch(trial: Trial) -> None:
    if trial.ended.is_set():
        st.rerun()
    standings = Standings(trial.scenario, trial.outcomes)
    done, text = 0.0, "Waiting for the search on the planning screen to end."
    if standings.outcomes:
        latest, number = standings.outcomes[-1], len(standings.outcomes)
        done = number - 1 + min(latest.seconds / trial.seconds, 1.0)
        text = f"{plain(latest.title)} ({number} of {len(trial.methods)})"
        if latest.compiling:
            text += ": getting ready. This happens only once, and can take a minute."
    bar, stop = st.columns([9, 2], vertical_alignment="bottom")
    bar.progress(done / len(trial.methods), "Stopping…" if trial.stop.is_set() else text)
    stop.button("Stop", on_click=trial.stop.set, width="stretch")
    _results(standings)


def _finished(workspace: Workspace, trial: Trial) -> None:
    standings = Standings(trial.scenario, trial.outcomes)
    scenario = workspace.scenario
    holds = plans_alike(trial.scenario, scenario)
    plainer = without_refused_rules(scenario, _strictest_method(scenario))
    if not holds and plans_alike(trial.scenario, plainer):
        st.caption("These plans leave out some of your day's rules, so none can be taken over.")
    elif not holds:
        st.warning("Out of date: the scenario has changed since. Press **Run** again.")
    if trial.stop.is_set():
        finished = sum(not outcome.stopped for outcome in trial.outcomes)
        st.warning(f"Stopped after {finished} of {len(trial.methods)} methods.")
    st.info(plain(standings.verdict()))
    _results(standings)
    _remarks(standings)
    if plans := {outcome.title: outcome.plan for outcome in trial.outcomes if outcome.plan}:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            first = list(plans.values()).index(standings.best) if standings.best else 0
            title = st.selectbox("Plan of", list(plans), first, width=320)
            if st.button("Use this plan", disabled=not holds):
                workspace.adopt(workspace.scenario, plans[title])
                st.switch_page("pages/plan.py")


def _results(standings: Standings) -> None:
    if standings.outcomes:
        rows = [{key: plain(text) for key, text in row.items()} for row in standings.table()]
        st.table(rows, border="horizontal", hide_index=True)
    if any(outcome.curve for outcome in standings.outcomes):
        st.plotly_chart(
            convergence_chart(standings), key="convergence", config={"displayModeBar": False}
        )


def _remarks(standings: Standings) -> None:
    for outcome in standings.outcomes:
        name = f"**{plain(outcome.title)}**"
        if outcome.problems:
            reasons = " ".join(sentences(outcome.problems)[:5])
            st.warning(f"{name} gave no plan. {plain(reasons)}")
        elif outcome.plan and outcome.plan.notes:
            st.caption(f"{name}: {plain(' '.join(outcome.plan.notes))}")
