// The tool bar, the legend and the notes that float on the map. All text is set as text.

import { swatch } from "./symbols.js";

const ICONS = {
  move: "M6 3l12 9-5.5 1.2L15.5 19l-2.4 1.2-3-5.8L6 18z",
  delete: "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13M10.5 11v5M13.5 11v5",
  request: "M5 18L18 6M11 6h7v7",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  wind: "M12 3v18M6 15l6 6 6-6",
  play: "M8 5l11 7-11 7z",
  pause: "M8 5v14M16 5v14",
  close: "M6 6l12 12M18 6L6 18",
};

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function icon(name) {
  return element("span", {
    className: "icon",
    innerHTML: `<svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg>`,
  });
}

export function iconButton(name, title, onclick) {
  return element("button", { type: "button", title, ariaLabel: title, onclick }, icon(name));
}

export function addControl(map, position, content) {
  L.DomEvent.disableClickPropagation(content).disableScrollPropagation(content);
  Object.assign(L.control({ position }), { onAdd: () => content }).addTo(map);
  return content;
}

export function createToolBar(choose) {
  const bar = element("div", { className: "tools", role: "toolbar", ariaLabel: "Map tools" });
  document.body.prepend(bar);
  const picture = ({ id }) => {
    if (id in ICONS) return icon(id);
    return swatch(id === "circle" || id === "polygon" ? { zone: id } : { kind: id });
  };
  let shown;
  return function show(tools, chosen) {
    const content = JSON.stringify([tools, document.documentElement.dataset.theme]);
    if (content !== shown) {
      bar.replaceChildren(
        ...tools.map((tool) =>
          element(
            "button",
            {
              type: "button",
              title: tool.hint,
              value: tool.id,
              ariaLabel: tool.label,
              onclick: () => choose(tool.id),
            },
            picture(tool),
            element("span", { className: "name" }, tool.label),
          ),
        ),
      );
    }
    shown = content;
    bar.hidden = !tools.length;
    for (const button of bar.children) button.ariaPressed = button.value === chosen;
  };
}

/** A click on a vehicle's entry calls `pickOut` with its id. */
export function createLegend(map, pickOut) {
  const list = element("div");
  const roomy = window.innerWidth > 620 && window.innerHeight > 420;
  const legend = element(
    "details",
    { className: "legend card", open: roomy },
    element("summary", {}, "Legend"),
    list,
  );
  addControl(map, "bottomleft", legend);
  function row(entry, picked) {
    const content = [element("i", {}, swatch(entry)), entry.label];
    if (!entry.crew) return element("p", {}, ...content);
    const isPicked = entry.crew === picked;
    const title = isPicked ? "Show all again" : `Show only ${entry.label}`;
    const onclick = () => pickOut(entry.crew);
    return element("button", { type: "button", title, ariaPressed: isPicked, onclick }, ...content);
  }
  return function show(entries, picked) {
    legend.hidden = !entries.length;
    const hint = entries.some((entry) => entry.crew)
      ? [element("small", {}, "Click one to see it alone")]
      : [];
    list.replaceChildren(...hint, ...entries.map((entry) => row(entry, picked)));
  };
}

export function createNote(map, className) {
  const note = element("div", { className: `${className} card`, hidden: true });
  map.getContainer().append(note);
  return function show(lines, at) {
    note.hidden = !lines?.length;
    note.replaceChildren(...(lines ?? []).map((line) => element("div", {}, line)));
    if (!at) return;
    const { x, y } = map.getSize();
    note.style.left = `${Math.max(4, Math.min(at[0] + 14, x - note.offsetWidth - 4))}px`;
    note.style.top = `${at[1] + 16 + note.offsetHeight > y ? at[1] - note.offsetHeight - 10 : at[1] + 16}px`;
  };
}
