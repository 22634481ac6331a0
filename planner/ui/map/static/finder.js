// A field that finds a place by its name, id or address.

import { element } from "./controls.js";

const titleOf = ({ id, tip, address }) =>
  [...new Set([tip[0], id, address])].filter(Boolean).join(" · ");

/** Without case and accents, so that "joao" finds "João". */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function createFinder(box, onFound) {
  let sites = [];
  const list = element("datalist", { id: "places" });
  const field = element("input", {
    type: "search",
    placeholder: "Find a place",
    ariaLabel: "Find a place",
    onfocus: () => list.replaceChildren(...sites.map((site) => new Option("", titleOf(site)))),
    oninput() {
      field.setCustomValidity("");
      const picked = sites.find((site) => titleOf(site) === field.value);
      if (picked && field.value !== picked.id) choose(picked); // An id may begin a longer one.
    },
    onkeydown(event) {
      event.stopPropagation(); // On the map, Backspace deletes.
      if (event.key === "Enter" && field.value.trim()) search(folded(field.value.trim()));
    },
  });
  field.setAttribute("list", list.id);
  box.append(field, list);

  function search(wanted) {
    const site =
      sites.find(({ id }) => folded(id) === wanted) ??
      sites.find((each) => folded(titleOf(each)).includes(wanted));
    if (site) return choose(site);
    field.setCustomValidity("No place has that in its name, id or address.");
    field.reportValidity();
  }

  function choose(site) {
    field.value = "";
    onFound(site);
  }

  return function show(scene) {
    sites = scene.sites.filter((site) => site.id);
  };
}
