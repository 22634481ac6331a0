"""The answer of a sweep: sentences, charts and the table."""

import io
import itertools
import zipfile
from collections.abc import Sequence

import streamlit as st

from planner.compare.grid import Row, Sweep
from planner.compare.reading import cheapest_fleets, read
from planner.compare.table import plan_files, table_csv
from planner.explain.words import job_noun
from planner.model.plural import counted
from planner.ui.compare import charts
from planner.ui.compare.table import sweep_table
from planner.ui.text import plain

NO_TOOLBAR = {"displayModeBar": False}
_CHARTS_ABREAST = 3


def show_results(sweep: Sweep, rows: Sequence[Row]) -> None:
    series = sweep.series(rows)
    planned = {case: each for case, each in series.items() if any(row.plan for row in each)}
    finished = len(rows) == len(sweep.cells)
    if cheapest := [plain(sentence) for sentence in cheapest_fleets(sweep, rows)]:
        st.success(f"{'' if finished else 'So far: '}**{cheapest[0]}** {' '.join(cheapest[1:])}")
    if planned:
        case = _heat_maps(sweep, rows, list(planned)) if sweep.case(rows[0].cell) else ""
        _series(sweep, planned[case], finished=finished)
    height = 600 if len(rows) > 20 else None
    st.dataframe(
        sweep_table(sweep, rows), hide_index=True, height=height or "content", placeholder=""
    )
    refused = [row for row in rows if row.plan is None]
    for refusal in dict.fromkeys(row.refusal for row in refused):
        first, *rest = (sweep.name(row) for row in refused if row.refusal == refusal)
        others = f", nor for {counted(len(rest), 'other')}" if rest else ""
        st.warning(plain(f"No plan for {first}{others}. {refusal}"))


def show_downloads(sweep: Sweep, rows: Sequence[Row]) -> None:
    with st.container(horizontal=True):
        st.download_button(
            "Download table", table_csv(sweep, rows), "comparison.csv", on_click="ignore"
        )
        st.download_button(
            "Download all plans",
            lambda: _zipped(sweep, rows),
            "comparison.zip",
            "application/zip",
            on_click="ignore",
        )


def _heat_maps(sweep: Sweep, rows: Sequence[Row], cases: list[str]) -> str:
    """Time beside cost. Gives the case that the user wants a closer look at."""
    planned = [row for row in rows if row.plan]
    figures = planned[-1].figures
    keys = ["jobs_served", "finish_min", "late_min", "duty_min", "trucks_used", "money", "co2_kg"]
    keys = [key for key in keys if key in figures and not (sweep.by_cost and key == "money")]
    maps, choices = st.container(), st.container(horizontal=True)
    own = next((sweep.case(row.cell) for row in planned if _is_own_case(sweep, row)), cases[0])
    case = choices.selectbox("Charts below for", cases, cases.index(own))
    usual = keys.index("finish_min" if sweep.by_cost else "money")
    other = choices.selectbox("Second heat map", keys, usual, lambda key: figures[key].label)
    for column, key in zip(maps.columns(2), ("objective", other), strict=True):
        column.plotly_chart(charts.heat_map(sweep, rows, key), key=f"heat-{key}", config=NO_TOOLBAR)
    if len({row.rank.unserved for row in planned if row.rank}) > 1:
        maps.caption("These plans serve different numbers of jobs. Compare only those that match.")
    return case


def _is_own_case(sweep: Sweep, row: Row) -> bool:
    trucks = not sweep.trucks or row.cell.trucks == sweep.counted_trucks.own()
    return trucks and (sweep.axis is None or row.cell.value == sweep.axis.own)


def _series(sweep: Sweep, rows: Sequence[Row], *, finished: bool) -> None:
    reading = read(sweep, rows)
    if reading.caution:
        st.warning(plain(reading.caution))
    elif partial := [row.plan for row in rows if row.plan and row.plan.status == "partial"]:
        missing = counted(len(partial[0].unserved), job_noun(sweep.scenario))
        st.warning(f"Each of these plans leaves {missing} unserved.")
    if reading.sentences:
        first, *rest = (plain(each) for each in reading.sentences)
        case = sweep.case(rows[0].cell)
        scope = (f"With {plain(case)}: " if case else "") if finished else "So far: "
        st.info(f"{scope}**{first}** {' '.join(rest)}")
    drawn = {key: charts.figure_chart(sweep, rows, key) for key in reading.charted}
    if gain := charts.gain_chart(sweep, rows, reading.measure):
        drawn["gain"] = gain
    abreast = 2 if len(drawn) in (1, 2, 4) else _CHARTS_ABREAST
    for column, (key, chart) in zip(itertools.cycle(st.columns(abreast)), drawn.items()):
        column.plotly_chart(chart, key=f"chart-{key}", config=NO_TOOLBAR)


def _zipped(sweep: Sweep, rows: Sequence[Row]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("comparison.csv", table_csv(sweep, rows))
        for row in rows:
            for name, file in plan_files(sweep, row):
                archive.writestr(name, file)
    return content.getvalue()
