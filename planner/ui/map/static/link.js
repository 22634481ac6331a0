// The line to the server. Streamlit merges values that are sent in quick succession, so every
// message repeats the events that the server has not acknowledged yet.

/** The reverse of `_packed` in bridge.py. */
export function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

/** With each scene, streamlit-folium adds a layer and Streamlit a style. Neither takes one away. */
export function dropLeftovers() {
  window.feature_group?.splice(0, window.feature_group.length - 1);
  const themes = [...document.head.querySelectorAll("style")].filter((style) =>
    style.textContent.includes("--secondary-background-color:"),
  );
  for (const outdated of themes.slice(0, -1)) outdated.remove();
}

export function createLink() {
  const client = Math.random().toString(36).slice(2);
  let waiting = [];
  let count = 0;
  let painted = false;
  const post = () => window.Streamlit.setComponentValue({ client, events: waiting, painted });
  return {
    send(event) {
      waiting.push({ ...structuredClone(event), number: ++count });
      post();
    },
    tellOncePainted() {
      if (painted) return;
      painted = true;
      requestAnimationFrame(() => setTimeout(post));
    },
    /** Takes note of what a scene includes; tells whether that is everything sent. */
    isUpToDate({ client: answered, number }) {
      if (answered === client) waiting = waiting.filter((event) => event.number > number);
      return waiting.length === 0;
    },
    get busy() {
      return waiting.length > 0;
    },
  };
}
