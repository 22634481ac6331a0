"""Adding a city: by download for the planning map's view, or from an uploaded extract."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from planner.geo import servers
from planner.geo.city.shelf import require_name, save_city, stored_name
from planner.geo.osm.box import Box
from planner.geo.osm.extract import Extracted, read_extract
from planner.geo.osm.overpass import Tell, download_city, require_small
from planner.geo.osm.packing import MOST_BYTES
from planner.model import InputError
from planner.ui.cities.shelf import announce, size_text
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_ADDED = "cities-added"
_NEXT = "Import your orders next, or start a new scenario there."


def show_download(workspace: Workspace) -> None:
    st.markdown("**Add a city by download**")
    url, view = servers.overpass_url(), _view(workspace)
    if url is None:
        st.info("Downloads are switched off in this installation.")
        return
    if view is None:
        st.info("The open scenario is not on a map of the world. Open one that is.")
        return
    st.markdown(f"The map on the Plan page shows {_view_text(view)}. Move it to choose the area.")
    try:
        host = servers.host_of(url, servers.OVERPASS_SETTING)
        require_small(view)
    except InputError as error:
        st.warning(plain(str(error)))
        return
    with st.form(_key("download"), border=False):
        name = st.text_input("Name for the area", placeholder="Such as Utrecht", width=320)
        replace = st.checkbox("Replace a city of the same name", key=_key("download-replaces"))
        asked = st.form_submit_button("Get streets for this view", type="primary")
    st.caption(plain(f"Only the corners of the area are sent, to the OpenStreetMap server {host}."))
    if asked:
        _add(workspace, name, replace, lambda name, tell: download_city(name, view, tell))


def show_upload(workspace: Workspace) -> None:
    st.markdown("**Add a city from a file**")
    file = st.file_uploader(
        "An OpenStreetMap extract (.osm.pbf, .osm, .osm.gz), as Geofabrik or BBBike offer them",
        key=_key("extract"),
        max_upload_size=MOST_BYTES // 2**20,
    )
    if file is None:
        return
    view = _view(workspace)
    with st.form(_key("upload"), border=False):
        name = st.text_input("Name for the city", _name_in(file.name), width=320)
        cut = view and st.checkbox(f"Keep only what the Plan page's map shows ({size_text(view)})")
        replace = st.checkbox("Replace a city of the same name", key=_key("upload-replaces"))
        asked = st.form_submit_button("Add city", type="primary")
    if asked:
        box = view if cut else None
        _add(workspace, name, replace, lambda name, tell: _read(name, file, box, tell))


def _name_in(file_name: str) -> str:
    """ "Porto Alegre" for porto_alegre-latest.osm.pbf."""
    name = re.sub("[_-]+", " ", file_name.split(".")[0].removesuffix("-latest"))
    return name.title() if name.islower() else name


def _key(widget: str) -> str:
    """Changes with each city added, which empties the forms."""
    return f"{widget}-{st.session_state.get(_ADDED, 0)}"


def _view(workspace: Workspace) -> Box | None:
    on_earth = workspace.scenario.coordinates == "wgs84"
    return Box.of_view(*workspace.view_bounds) if on_earth else None


def _view_text(view: Box) -> str:
    lon, lat = (view.west + view.width / 2 + 180) % 360 - 180, (view.south + view.north) / 2
    place = f"{abs(lat):.2f}° {'NS'[lat < 0]}, {abs(lon):.2f}° {'EW'[lon < 0]}"
    return f"{size_text(view)} round {place}"


def _read(name: str, file: UploadedFile, box: Box | None, tell: Tell) -> Extracted:
    tell("Reading the streets…")
    with tempfile.TemporaryDirectory(prefix="skyhaul-") as folder:
        path = Path(folder) / "upload"
        try:
            path.write_bytes(file.getbuffer())
        except OSError as error:
            message = f"can't be kept ({error.strerror}). Make room on the disk."
            raise InputError.at("", message, file.name) from None
        return read_extract(name, path, box, file.name)


def _add(
    workspace: Workspace, typed: str, replace: bool, fetch: Callable[[str, Tell], Extracted]
) -> None:
    progress = st.empty()
    try:
        name = require_name(typed)
        if stored_name(name) and not replace:
            raise InputError.at(
                "", f'There is a city "{name}". Choose another name, or replace it.'
            )
        with progress.container(), st.spinner("Adding the city", show_time=True):
            step = st.empty()
            st.button("Stop")  # Any click starts the page anew, which ends this run.
            extracted = fetch(name, lambda news: step.markdown(plain(news)))
            step.markdown("Storing the city…")
            save_city(extracted.city)
    except InputError as error:
        progress.error(plain(str(error)))
        return
    st.session_state[_ADDED] = st.session_state.get(_ADDED, 0) + 1
    announce(workspace, name, f"{extracted.report()} {_NEXT}", extracted.warning())
