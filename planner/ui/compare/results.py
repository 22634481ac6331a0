"""The answer of a sweep: sentences, charts and the table."""

import io
import zipfile
from collections.abc import Sequence

import streamlit as st

from planner.compare.grid import Row, Sweep
from planner.compare.reading import gains, read
from planner.compare.table import plan_files, table_csv
from planner.explain.words import capital, job_noun
from planner.model import Plan
from planner.model.plural import counted
from planner.ui.compare import charts
from planner.ui.text import gap_percent, plain

NO_TOOLBAR = {"displayModeBar": False}


def show_results(sweep: Sweep, rows: Sequence[Row]) -> None:
    series = sweep.series(rows)
    planned = {case: each for case, each in series.items() if any(row.plan for row in each)}
    if planned:
        case = _heat_map(sweep, rows, list(planned)) if sweep.case(rows[0].cell) else ""
        _series(sweep, planned[case], finished=len(rows) == len(sweep.cells))
    lines = [line for each in series.values() for line in _lines(sweep, each)]
    columns = max((list(line) for line in lines), key=len)
    st.dataframe(
        [{column: line.get(column, "") for column in columns} for line in lines],
        hide_index=True,
        height="content" if len(lines) <= 20 else 600,
    )
    refused = [row for row in rows if row.plan is None]
    for refusal in dict.fromkeys(row.refusal for row in refused):
        first, *rest = (sweep.name(row.cell) for row in refused if row.refusal == refusal)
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


def _heat_map(sweep: Sweep, rows: Sequence[Row], cases: list[str]) -> str:
    """Gives the case that the user wants a closer look at."""
    planned = [row for row in rows if row.plan]
    figures = planned[-1].figures
    keys = ["jobs_served", "objective", "finish_min", "duty_min", "money", "co2_kg"]
    keys = [key for key in keys if key in figures]
    chart, choices = st.columns([3, 1])
    key = choices.selectbox("Heat map of", keys, 1, format_func=lambda key: figures[key].label)
    chart.plotly_chart(charts.heat_map(sweep, rows, key), key="heat-map", config=NO_TOOLBAR)
    if len({row.figures["jobs_served"].value for row in planned}) > 1:
        chart.caption("These plans serve different numbers of jobs. Compare only those that match.")
    own = next((sweep.case(row.cell) for row in planned if _is_own_case(sweep, row)), cases[0])
    return choices.selectbox("Charts below for", cases, cases.index(own))


def _is_own_case(sweep: Sweep, row: Row) -> bool:
    return row.scenario == sweep.scenario.with_counts(drones=row.cell.drones)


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
    for column, (key, chart) in zip(st.columns(max(len(drawn), 2)), drawn.items(), strict=False):
        column.plotly_chart(chart, key=f"chart-{key}", config=NO_TOOLBAR)


def _lines(sweep: Sweep, rows: Sequence[Row]) -> list[dict[str, str]]:
    lines = []
    measure = read(sweep, rows).measure
    steps = gains(sweep, rows, measure)
    for row in rows:
        line = {"Plan": capital(sweep.name(row.cell))}
        for key, figure in row.figures.items():
            line[figure.label] = figure.text(row.scenario)
            if key == measure:
                gain = steps.get(row.cell)
                line["Gain"] = (
                    "–" if gain is None else charts.as_gain(figure, gain).text(row.scenario)
                )
        lines.append(line | {"Quality": quality(row.plan)})
    return lines


def quality(plan: Plan | None) -> str:
    if plan is None:
        return "No plan"
    if plan.status == "feasible" and (percent := gap_percent(plan)) is not None:
        return f"Within {percent:g}% of the best"
    return {"optimal": "Proven best", "feasible": "Best found", "partial": "Incomplete"}[
        plan.status
    ]


def _zipped(sweep: Sweep, rows: Sequence[Row]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("comparison.csv", table_csv(sweep, rows))
        for row in rows:
            for name, file in plan_files(sweep, row):
                archive.writestr(name, file)
    return content.getvalue()
