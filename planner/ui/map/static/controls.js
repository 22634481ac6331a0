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
  chevron: "M9 5l7 7-7 7",
  up: "M12 19V5M6 11l6-6 6 6",
  down: "M12 5v14M6 13l6 6 6-6",
  locked: "M5 11h14v10H5zM8 11V7a4 4 0 018 0v4M12 15v2",
  unlocked: "M5 11h14v10H5zM8 11V7a4 4 0 017.6-1.7",
  pin: "M8 3h8M10 3v7l-4 5h12l-4-5V3M12 15v7",
  home: "M4 20V9l8-5 8 5v11zM9 20v-7h6v7",
  halt: "M9 12a3 3 0 106 0 3 3 0 00-6 0",
  flown: "M12 5l8 14H4z",
  reload: "M20 12a8 8 0 11-2.5-5.8M18 2v5h-5",
  delay: "M3 12a9 9 0 1018 0 9 9 0 00-18 0M12 7v5l3 3",
  charge: "M13 3L6 14h6l-1 7 7-11h-6z",
  warning: "M12 3l10 18H2zM12 10v5M12 18v.1",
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

/** `choose` gets a tool's id, and whether a key chose it. */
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
              onclick: ({ detail }) => choose(tool.id, detail === 0),
            },
            picture(tool),
            tool.label,
          ),
        ),
      );
    }
    shown = content;
    bar.hidden = !tools.length;
    for (const button of bar.children) button.ariaPressed = button.value === chosen;
  };
}

/** A strip under the map, so that it hides nothing. A click on a route calls `choose` with its id. */
export function createLegend(choose) {
  const legend = element("div", { className: "legend", role: "group", ariaLabel: "Legend" });
  document.body.append(legend);
  function row(entry, chosen) {
    const content = [swatch(entry), entry.label];
    if (!entry.route) return element("span", {}, ...content);
    const ariaPressed = Boolean(chosen?.includes(entry.route));
    const onclick = () => choose(ariaPressed ? null : entry.route);
    return element("button", { type: "button", ariaPressed, onclick }, ...content);
  }
  let shown;
  return function show(entries, chosen) {
    const content = JSON.stringify([entries, chosen, document.documentElement.dataset.theme]);
    legend.hidden = !entries.length;
    if (content !== shown) legend.replaceChildren(...entries.map((entry) => row(entry, chosen)));
    shown = content;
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
