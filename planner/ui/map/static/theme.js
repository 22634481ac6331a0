// The map's own colours, following the light or dark theme of the page round it.

const LIGHT = {
  paper: "#ffffff",
  ink: "#1c2530",
  muted: "#7b8694",
  done: "#b9c0c9",
  alarm: "#d1242f",
  caution: "#b86e00",
  zone: "#cc3311",
  water: "#d3e4f0",
  street: "#d9dde2",
  main: "#bfc6cf",
  glow: "#ffd53d",
  fragile: "#c026d3",
};
const DARK = {
  paper: "#12161c",
  ink: "#e4e8ee",
  muted: "#8b96a5",
  done: "#4d5764",
  alarm: "#ff6369",
  caution: "#f0b13c",
  zone: "#f0684a",
  water: "#132636",
  street: "#252d37",
  main: "#36404d",
  glow: "#ffd53d",
  fragile: "#e879f9",
};

export const colours = { ...LIGHT };

/** Black or white, whichever reads better on a colour given as #rrggbb. */
export function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 145 ? DARK.paper : LIGHT.paper;
}

export function followTheme(onChange) {
  function read() {
    // Streamlit sets the page's text colour on this document.
    const [red, green, blue] = getComputedStyle(document.body).color.match(/\d+/g).map(Number);
    const theme = red + green + blue > 384 ? "dark" : "light";
    if (theme === document.documentElement.dataset.theme) return;
    document.documentElement.dataset.theme = theme;
    Object.assign(colours, theme === "dark" ? DARK : LIGHT);
    onChange();
  }
  window.Streamlit.events.addEventListener(window.Streamlit.RENDER_EVENT, read);
  read();
  borrowFonts();
  document.fonts.addEventListener("loadingdone", onChange);
}

/** The theme names its font, but only the page's own style sheet says where to load it from. */
function borrowFonts() {
  const source = window.parent.document.querySelector('link[rel="stylesheet"]');
  if (!source) return;
  const link = Object.assign(document.createElement("link"), {
    rel: "stylesheet",
    href: source.href,
  });
  document.head.prepend(link);
}
