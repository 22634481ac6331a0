"""The business case: the options over many days."""

import functools
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st

from planner.files.export.archive import download_name
from planner.model import InputError, Problem, limits
from planner.model.plural import counted
from planner.modes import mode_of
from planner.store import StoreError
from planner.store.studies import Studies, StudyEntry
from planner.study import files, words
from planner.study.assumptions import assumed
from planner.study.charts import charts
from planner.study.option_table import option_table, table_note
from planner.study.purchase import Purchase
from planner.study.question import OWN_AIRCRAFT, Study
from planner.study.results import Key, Result
from planner.study.run import StudyRun
from planner.study.verdict import Verdict
from planner.ui.compare.job import Job, watch
from planner.ui.compare.rates import offer_rates
from planner.ui.compare.request import choose_scheduler
from planner.ui.compare.results import NO_TOOLBAR
from planner.ui.compare.sites import finalists
from planner.ui.compare.study_request import choose_days, choose_options, choose_search
from planner.ui.library.words import when
from planner.ui.text import plain, sentences
from planner.ui.workspace.state import Workspace

REDRAW_EVERY_S = 3.0
PROBLEMS_SHOWN = 10
_PRICE_PX = 200
_STATE = "study"


@dataclass
class _State:
    run: StudyRun | None = None
    job: Job | None = None
    remarks: list[Problem] = field(default_factory=list)
    error: str = ""

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running


def compare_over_days(workspace: Workspace) -> None:
    state: _State = st.session_state.setdefault(_STATE, _State())
    scenario = workspace.scenario
    st.caption(
        "Is it worth buying? A study plans each option on each of many days, and gives its yearly "
        "cost, its saving and its payback."
    )
    title = plain(f"New study of “{scenario.name or 'Untitled'}”")
    with st.expander(title, expanded=state.run is None):
        _request(workspace, state)
    _saved_studies(workspace, state)
    if state.error:
        st.error(plain(state.error))
        state.error = ""
    if state.run is not None:
        _show(workspace, state, state.run)


def _request(workspace: Workspace, state: _State) -> None:
    scenario = workspace.scenario
    days, options = choose_days(workspace), choose_options(scenario, finalists(scenario))
    offer_rates(workspace)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        search, scheduler = choose_search(scenario), choose_scheduler()
        if not st.button("Run the study", type="primary", disabled=state.running):
            return
    try:
        with st.spinner("Preparing the days…"):
            found, remarks = days()
            study = Study(
                name=scenario.name or "Untitled", days=tuple(found), **options(), **search
            )
            # The prices that were typed for the last study hold for the next of its operation.
            last = state.run
            same = last is not None and last.study.days[0].scenario.mode == scenario.mode
            run = StudyRun.start(workspace.library, study, last.purchase if last and same else None)
    except InputError as error:
        told = sentences(error.problems)
        for problem in told[:PROBLEMS_SHOWN]:
            st.error(plain(f"{error.source}: {problem}" if error.source else problem))
        if len(told) > PROBLEMS_SHOWN:
            st.error(f"… and {len(told) - PROBLEMS_SHOWN:,} more.")
        return
    state.run, state.remarks, state.job = run, remarks, Job(run.rows, workspace, scheduler)
    st.rerun()


def _saved_studies(workspace: Workspace, state: _State) -> None:
    studies = Studies(workspace.library)
    try:
        entries = studies.entries()
    except StoreError as error:
        st.warning(plain(f"Studies can't be kept. {error}"))
        return

    def open_study(entry: StudyEntry) -> None:
        try:
            state.run = StudyRun.open(workspace.library, entry.id)
            state.job, state.remarks = None, []
        except StoreError as error:
            state.error = str(error)

    def remove(entry: StudyEntry) -> None:
        try:
            studies.remove(entry.id)
            if state.run and state.run.id == entry.id:
                state.run = state.job = None
        except StoreError as error:
            state.error = str(error)

    if not entries:
        return
    with st.expander("Saved studies"):
        for entry in entries:
            progress = counted(entry.rows_wanted, "plan")
            if entry.rows < entry.rows_wanted:
                progress = f"unfinished, {entry.rows:,} of {progress}"
            with st.container(horizontal=True, vertical_alignment="center"):
                text = f"**{plain(entry.name)}** · {when(entry.started)} · {progress}"
                st.markdown(text, width="stretch")
                busy, arguments = state.running, (entry,)
                st.button(
                    "Open", f"open-{entry.id}", on_click=open_study, args=arguments, disabled=busy
                )
                with st.popover("Remove", key=f"ask-{entry.id}", disabled=busy):
                    st.write("Its days and plans are erased. This can't be undone.")
                    st.button(
                        "Remove for good", f"remove-{entry.id}", on_click=remove, args=arguments
                    )


def _show(workspace: Workspace, state: _State, run: StudyRun) -> None:
    study, job, running = run.study, state.job, state.running
    results, drawn_at = run.results, time.monotonic()
    scope = f"{counted(len(study.options), 'option')} on {counted(len(study.days), 'day')}"
    operation = mode_of(study.days[0].scenario).title
    st.markdown(f"##### {plain(study.name)}: {scope}")
    st.caption(f"{operation}. Later edits to the depots, fleet or rates don't change this study.")
    with st.container():  # Always there, so that what follows keeps its place.
        if job is not None and running:

            def is_outdated() -> bool:
                is_due = not results or time.monotonic() - drawn_at > REDRAW_EVERY_S
                return run.results is not results and is_due

            watch(job, lambda: len(run.results), study.rows, is_outdated)
        else:
            for problem in sentences(job.problems) if job else ():
                st.error(plain(problem))
            if not run.finished:
                _offer_to_resume(workspace, state, run)
        if run.unsaved:
            st.warning(plain(f"This study is not kept: download its report. {run.unsaved}"))
        if run.damage:
            st.warning(" ".join(run.damage))
        if state.remarks:
            with st.expander(f"{counted(len(state.remarks), 'remark')} on the lists"):
                st.markdown("\n".join(f"- {plain(it)}" for it in sentences(state.remarks)[:100]))
    verdict = Verdict(study, run.purchase, results)
    # While more days are coming, the first alone would only mislead.
    has_verdict = bool(verdict.accounts) and not (running and len(verdict.days) < 2)
    with st.container():
        _show_advice(verdict, has_verdict=has_verdict, running=running)
    with st.expander("Prices: purchase, life, pilots and insurance"):
        _purchase_form(run)
    with st.container():
        if has_verdict:
            _show_options(verdict)
        if has_verdict and not running:
            _offer_downloads(verdict, results)
    with st.expander("Each day's running cost", expanded=running and not has_verdict):
        costs = {key: it.figures.get("money") for key, it in results.items()}
        rows = [
            {"Day": day.name, "Orders": day.jobs, "Wind (km/h)": day.wind_kmh}
            | {name: costs.get((at, option)) for option, name in enumerate(study.names)}
            for at, day in enumerate(study.days)
        ]
        money = {name: st.column_config.NumberColumn(format="%.2f") for name in study.names}
        st.dataframe(rows, hide_index=True, column_config=money, placeholder="")
    if verdict.accounts and not running:
        with st.expander("Assumptions"):
            for subject, text in assumed(verdict):
                st.markdown(f"**{subject}.** {plain(text)}")


def _offer_downloads(verdict: Verdict, results: Mapping[Key, Result]) -> None:
    report = functools.partial(files.report_html, verdict)
    table = functools.partial(files.table_csv, verdict.study, results)
    download = functools.partial(st.download_button, on_click="ignore")
    name = functools.partial(download_name, verdict.study.days[0].scenario.changed(date=None))
    with st.container(horizontal=True):
        download("Download report", report, name("study.html"), "text/html", type="primary")
        download("Download table", table, name("study.csv"), "text/csv")


def _offer_to_resume(workspace: Workspace, state: _State, run: StudyRun) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="resume"):
        st.warning(f"Stopped after {len(run.results):,} of {run.study.rows:,} plans.")
        scheduler = choose_scheduler("resume-on")
        if st.button("Resume", type="primary"):
            state.job, run.damage = Job(run.rows, workspace, scheduler), []
            st.rerun()


def _show_advice(verdict: Verdict, *, has_verdict: bool, running: bool) -> None:
    advice = words.advice(verdict)
    if has_verdict:
        is_whole = len(verdict.days) + len(verdict.refused_days) == len(verdict.study.days)
        tell = st.success if verdict.winner and is_whole else st.info
        reasons = "\n".join(f"- {plain(reason)}" for reason in advice.reasons)
        tell(f"{'' if is_whole else 'So far: '}**{plain(advice.headline)}**\n\n{reasons}")
    if advice.cautions and not running:
        st.warning("  \n".join(map(plain, advice.cautions)))


def _show_options(verdict: Verdict) -> None:
    st.dataframe(option_table(verdict), hide_index=True, height="content")
    st.caption(plain(table_note(verdict)))
    if drawn := charts(verdict):
        for number, (column, title) in enumerate(zip(st.columns(len(drawn)), drawn, strict=True)):
            column.markdown(f"**{plain(title)}**")
            column.plotly_chart(drawn[title], key=f"study-chart-{number}", config=NO_TOOLBAR)


def _purchase_form(run: StudyRun) -> None:
    purchase, values, prices = run.purchase, {}, {}
    own_prices = [it.name for it in run.study.aircraft if it != OWN_AIRCRAFT]
    scenario = run.study.days[0].scenario
    currency, noun = plain(scenario.rates.currency), mode_of(scenario).drone_noun
    money = f" Money is in {currency}." if currency else ""
    st.caption(f"The defaults are assumptions: put in your own. That needs no new search.{money}")
    with st.form(f"purchase-{run.id}", border=False):
        with st.container(horizontal=True):
            for name, spec in Purchase.model_fields.items():
                if spec.title is not None:
                    default = "" if spec.default is None else f"Default: {spec.default:,g}. "
                    title, about = spec.title.replace("drone", noun), f"{default}{spec.description}"
                    values[name] = _amount(title, getattr(purchase, name), about)
            for name in own_prices:
                about = f"By default, the price of one {noun}."
                prices[name] = _amount(f"Price of one {name}", purchase.prices.get(name), about)
        if not st.form_submit_button("Apply prices", type="primary"):
            return
    edits = {k: it for k, it in values.items() if it != Purchase.model_fields[k].default}
    try:
        run.assume(
            Purchase.of(**edits, prices={k: it for k, it in prices.items() if it is not None})
        )
    except InputError as error:
        for place, message in error.problems:
            st.error(plain(f"{Purchase.model_fields[place].title} {message}"))
        return
    run.damage = []
    st.rerun()


def _amount(title: str, value: float | None, about: str) -> float | None:
    with st.container(width=_PRICE_PX, gap="xxsmall"):
        typed = st.number_input(
            plain(title), 0.0, limits.QUANTITY, value, 1.0, "%.10g", placeholder="Not set"
        )
        st.caption(plain(about))
    return typed
