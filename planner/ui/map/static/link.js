// The line to the server. Streamlit merges values that are sent in quick succession, so every
// message repeats the events that the server has not acknowledged yet. On reconnecting, Streamlit
// sends the last message again, so each names the server's session that it is meant for.

const LOOKING = ["view", "select"];
const NEED_HISTORY = ["undo", "redo"];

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
  let session = null;
  let stamp = null;
  const post = () =>
    window.Streamlit.setComponentValue({ session, client, events: waiting, painted });

  function send(event) {
    waiting.push({ ...structuredClone(event), number: ++count });
    post();
  }

  /** Unanswered edits go to a new session only where it is sure that they were never made. */
  function handOver(untouched) {
    const edits = waiting.filter(({ type }) => !LOOKING.includes(type));
    waiting = untouched && !edits.some(({ type }) => NEED_HISTORY.includes(type)) ? edits : [];
    if (waiting.length) post();
    else if (edits.length) send({ type: "interrupted" });
  }

  return {
    send,
    /** The first plan is told of, and each that went ahead of its page, which is then drawn. */
    tellOncePainted(isAhead) {
      if (painted && !isAhead) return;
      painted = true;
      requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(post)));
    },
    /** Takes note of what a scene includes; tells whether that is everything sent. */
    isUpToDate(answered) {
      const isNew = answered.session !== session;
      const untouched = stamp !== null && answered.stamp === stamp;
      ({ session, stamp } = answered);
      if (isNew) handOver(untouched);
      else if (answered.client === client)
        waiting = waiting.filter((event) => event.number > answered.number);
      return waiting.length === 0;
    },
    get busy() {
      return waiting.length > 0;
    },
  };
}
