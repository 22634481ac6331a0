"""Uploading and pasting, and the templates."""

import functools
import hashlib

import streamlit as st

from planner.files.intake import formats
from planner.files.intake.cures import Cure, cures_of
from planner.files.intake.limits import FILE_BYTES
from planner.files.intake.source import Source
from planner.files.intake.templates import TEMPLATES, template_csv, template_xlsx
from planner.model import InputError
from planner.ui.import_data.messages import LABELS, refusal
from planner.ui.import_data.state import Pending, Upload
from planner.ui.text import plain

PASTED = "Pasted rows"

_ENCODINGS = {
    None: "Detect it",
    "utf-8": "Unicode (UTF-8)",
    "utf-16-le": "Unicode (UTF-16)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp850": "Old DOS",
    "mac_roman": "Old Mac",
}


def ask_for_files(state: Pending) -> dict[str, Source]:
    """What could be read, by a digest that tells one file from another."""
    left, right = st.columns(2)
    if state.key("files") not in st.session_state:
        state.waiting += state.uploads
    uploads = left.file_uploader(
        "Upload lists or airspace",
        accept_multiple_files=True,
        max_upload_size=FILE_BYTES // 2**20,
        key=state.key("files"),
    )
    pasted = right.text_area(
        "Or paste from a spreadsheet, with the header row",
        placeholder="Paste, then click outside this box",
        height=68,
        **state.kept("pasted"),
    )
    encoding = st.session_state.get(state.key("encoding"))
    state.uploads = [Upload(upload.name, upload.getvalue()) for upload in uploads]
    # A file that is uploaded again takes the place of the one that waited.
    state.waiting = [it for it in state.waiting if it.name not in dict(state.uploads)]
    with left:
        _show_waiting(state)
    files = [(*upload, encoding) for upload in (*state.waiting, *state.uploads)]
    if pasted.strip():
        files.append((PASTED, pasted.encode(errors="replace"), None))
    _read(state, files)
    for result in state.read.values():
        if isinstance(result, InputError):
            st.error(refusal(result), icon=":material/error:")
    if encoding or any(map(_doubts_encoding, state.read.values())):
        st.selectbox(
            f"{LABELS[Cure.ENCODING]}, if names look wrong",
            _ENCODINGS,
            format_func=_ENCODINGS.__getitem__,
            width=360,
            **state.kept("encoding"),
        )
    return {digest: it for digest, it in state.read.items() if isinstance(it, Source)}


def _show_waiting(state: Pending) -> None:
    with st.container(horizontal=True):
        for number, upload in enumerate(state.waiting):
            st.button(
                plain(upload.name[:60]),
                state.key(f"waiting-{number}"),
                "Take this file out of the import",
                on_click=state.take_out,
                args=(upload,),
                icon=":material/close:",
            )


def _doubts_encoding(read: Source | InputError) -> bool:
    told = read.remarks if isinstance(read, Source) else [it.message for it in read.problems]
    return any(Cure.ENCODING in cures_of(message) for message in told)


def _read(state: Pending, files: list[tuple[str, bytes, str | None]]) -> None:
    """Each file is read once. Positions given by hand last only as long as their file."""
    earlier, state.read, names = state.read, {}, set()
    for name, content, encoding in files:
        while name in names:
            name += " (again)"
        names.add(name)
        digest = hashlib.sha256(f"{name!a}{encoding}".encode() + content).hexdigest()[:16]
        try:
            state.read[digest] = earlier.get(digest) or formats.read(name, content, encoding)
        except InputError as error:
            state.read[digest] = error
    for digest, source in earlier.items():
        if digest not in state.read and isinstance(source, Source):
            state.unplace(source.name)


def show_templates() -> None:
    st.markdown(
        "You see everything on the map, and can correct it, before the scenario changes.\n\n"
        "- **Lists** of customers, roofs or trips: CSV, Excel, GeoJSON, KML or GPX. Each row needs "
        "coordinates or an address. A column *kind* can mark the depots.\n"
        "- **Your own routes**: a list of customers with columns for the route and the stop "
        "number.\n"
        "- **Airspace**: GeoJSON, KML, ED-269, ED-318 or OpenAir."
    )
    st.caption("Templates to fill in")
    for name in TEMPLATES:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(name.capitalize(), width=90)
            for label, suffix, write in (
                ("Excel", "xlsx", template_xlsx),
                ("CSV", "csv", template_csv),
            ):
                st.download_button(
                    label,
                    functools.partial(write, name),
                    f"{name}.{suffix}",
                    icon=":material/download:",
                    key=f"template-{name}-{suffix}",
                    on_click="ignore",
                )
