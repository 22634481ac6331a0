// Keeps the timeline's zoom while its `uirevision` stays the same. Plotly would do that by itself,
// but Streamlit makes a new chart for every change of the figure, such as a selection.

window.timelineWatcher ??= (() => {
  let watched = null;
  let zoom = {};

  function restore(chart) {
    const { uirevision, xaxis } = chart.layout;
    if (uirevision === zoom.uirevision && String(xaxis.range) !== String(zoom.range))
      window.Plotly.relayout(chart, { "xaxis.range": [...zoom.range] });
  }

  const watcher = new MutationObserver(() => {
    const chart = document.querySelector(".st-key-timeline .js-plotly-plot");
    if (!chart?.layout || chart === watched) return;
    watched = chart;
    restore(chart);
    chart.on("plotly_react", () => restore(chart));
    chart.on("plotly_relayout", () => {
      zoom = { uirevision: chart.layout.uirevision, range: [...chart.layout.xaxis.range] };
    });
  });
  watcher.observe(document.body, { childList: true, subtree: true });
  return watcher;
})();
