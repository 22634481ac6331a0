"""Where the depot should go: sites marked on the map or laid over it in a grid."""

from dataclasses import dataclass, field

import streamlit as st

from planner.compare.grid import Row
from planner.explain.words import capital
from planner.model import InputError, Point, Scenario
from planner.modes import mode_of
from planner.modes.mode import Bounds
from planner.study.depots import DepotSite, whereabouts
from planner.study.siting import DEFAULT_SECONDS, MOST_SITES, SiteSearch, grid_over
from planner.study.siting_words import site_advice, site_figures
from planner.ui.compare.job import Job, watch
from planner.ui.compare.request import choose_scheduler, choose_seconds, kept
from planner.ui.compare.site_map import site_scene
from planner.ui.extent import extent
from planner.ui.map import show_map
from planner.ui.text import distinct, plain, sentences
from planner.ui.workspace.state import Workspace

MAP_HEIGHT = 520
FOR_A_STUDY = 2
_STATE = "depot-sites"
_GRID, _MARKED = "A grid over the map", "Those that I mark"


@dataclass
class _State:
    place: tuple[str, str] = ("", "")
    """The scenario that the marks and the view are for."""
    marks: list[Point] = field(default_factory=list)
    view: Bounds | None = None
    search: SiteSearch | None = None
    job: Job | None = None
    is_grid: bool = False

    def unmark(self) -> None:
        del self.marks[-1:]


def finalists(scenario: Scenario) -> list[DepotSite]:
    """The best sites that were found for this very day."""
    state: _State = st.session_state.get(_STATE, _State())
    if (search := state.search) is None or search.scenario != scenario:
        return []
    return [search.sites[at] for at, _ in search.ranked()[:FOR_A_STUDY]]


def compare_depot_sites(workspace: Workspace) -> None:
    scenario = workspace.scenario
    state: _State = st.session_state.setdefault(_STATE, _State())
    if state.place != (place := (scenario.name, scenario.coordinates)):
        if state.job is not None:
            state.job.stop.set()
        state = st.session_state[_STATE] = _State(place)
    st.caption(
        plain(
            f"Where should the depot go for “{scenario.name or 'Untitled'}”? Every site gets a "
            "quick estimate, and the most promising are planned in full."
        )
    )
    running = state.job is not None and state.job.running
    is_marking = _request(workspace, state, busy=running)
    search = state.search if state.search and state.search.scenario == scenario else None
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_map(
            scenario,
            site_scene(scenario, search, state.marks if is_marking else [], is_grid=state.is_grid),
            "depot-sites-map",
            MAP_HEIGHT,
            frame=(str(state.place), state.view or extent(scenario)),
            on_click=state.marks.append if is_marking and not running else None,
            on_view=lambda bounds: setattr(state, "view", bounds),
        )
    with right:
        if state.search and search is None:
            _tell_of_change(workspace, state.search)
        elif search and state.job:
            _results(workspace, search, state.job)
        elif is_marking:
            st.info("Click the map at each place that you could get. Then press **Find the best**.")
        else:
            st.info(
                "Press **Find the best** to search the area of the orders. To search another, move "
                "and zoom the map first."
            )


def _request(workspace: Workspace, state: _State, *, busy: bool) -> bool:
    """Tells whether sites are marked by hand."""
    scenario = workspace.scenario
    depots = distinct({depot.id: depot.label for depot in scenario.sites_of("depot")})
    changes = {(depot, False): f"Move “{name}”" for depot, name in depots.items()}
    if not mode_of(scenario).fixed_stops:
        changes |= {
            (depot, True): f"Add one more, with vehicles like those of “{name}”"
            for depot, name in depots.items()
        }
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        change = st.selectbox(
            "Depot", list(changes), format_func=changes.__getitem__, **kept("depot", changes)
        )
        is_marking = st.selectbox("Sites to try", (_GRID, _MARKED), **kept("sites")) == _MARKED
        count = 0
        if is_marking:
            st.button(
                "Remove last mark",
                on_click=state.unmark,
                disabled=not state.marks,
            )
        else:
            count = st.number_input(
                "Sites in the grid", 4, MOST_SITES, 100, 10, width=150, **kept("grid")
            )
        seconds = choose_seconds(DEFAULT_SECONDS, 5.0, 20.0)
        scheduler, lacks_marks = choose_scheduler(), is_marking and not state.marks
        if not st.button("Find the best", type="primary", disabled=busy or lacks_marks):
            return is_marking
    depot, added = change or (None, False)
    points = (
        state.marks if is_marking else grid_over(scenario, state.view or extent(scenario), count)
    )
    sites = [
        DepotSite(name=f"Site {number}", point=point, depot=depot, added=added)
        for number, point in enumerate(points, 1)
    ]
    try:
        search = SiteSearch(scenario, sites, seconds)
    except InputError as error:
        st.error(plain(" ".join(sentences(error.problems)[:3])))
        return is_marking
    state.search, state.is_grid = search, not is_marking
    state.job = Job(search.rows, workspace, scheduler)
    st.rerun()


def _tell_of_change(workspace: Workspace, search: SiteSearch) -> None:
    taken = [at for at, row in search.planned.items() if row.scenario == workspace.scenario]
    if not taken:
        st.warning("The day has changed since the last search. Press **Find the best** again.")
        return
    site = search.sites[taken[0]]
    st.success(plain(f"The scenario now has {'' if site.added else 'its '}{site.text}."))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Undo", on_click=workspace.undo)
        st.page_link("pages/plan.py", label="See the plan")


def _results(workspace: Workspace, search: SiteSearch, job: Job) -> None:
    running, drawn = job.running, len(job.rows)
    if running:
        total = 1 + (len(search.shortlist) or min(search.finalists, len(search.sites)))
        watch(job, lambda: drawn, total, lambda: len(job.rows) != drawn)
    for problem in sentences(job.problems):
        st.error(plain(problem))
    if (present := search.present) is None:
        return
    if not running:
        headline, *rest = map(plain, site_advice(search))
        st.info(f"**{headline}** {' '.join(rest)}")
    with st.container(
        height=380 if len(search.planned) > 4 else "content", border=False, gap="xsmall"
    ):
        fair = "With the same short search as each site, so it may be behind the plan on the map."
        st.markdown(f"**Now: {plain(site_figures(search, present))}**", help=fair)
        for rank, (at, row) in enumerate(search.ranked(), 1):
            site = search.sites[at]
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                where = f"{site.name}, {whereabouts(search.scenario, site)}"
                figures = capital(site_figures(search, row))
                text = f"**{rank}. {plain(figures)}**  \n:gray[{plain(where)}]"
                st.markdown(text, width="stretch")
                arguments = workspace, site, row
                st.button("Use", f"use-{at}", on_click=_adopt, args=arguments, disabled=running)


def _adopt(workspace: Workspace, site: DepotSite, row: Row) -> None:
    if row.plan is not None:
        label = f"Added a depot at {site.name}" if site.added else f"Moved the depot to {site.name}"
        workspace.adopt(row.scenario, row.plan, label)
