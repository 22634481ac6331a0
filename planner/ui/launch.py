"""Starts the dashboard's server."""

import contextlib
import logging
import os
import runpy
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from typing import Any

from planner.model import InputError
from planner.runtime import settings

LOOPBACK = "127.0.0.1"
THREAD_TURN_S = 0.001

_THEME = {
    "baseFontSize": 14,
    "baseRadius": "0.5rem",
    "showWidgetBorder": True,
    "showSidebarBorder": True,
    "light.primaryColor": "#0b63b6",
    "light.backgroundColor": "#ffffff",
    "light.secondaryBackgroundColor": "#f4f6f8",
    "light.textColor": "#1c2530",
    "light.borderColor": "#d9dee5",
    "light.grayTextColor": "#5d6875",
    "dark.grayTextColor": "#9aa5b3",
    "dark.primaryColor": "#3d8fdc",
    "dark.backgroundColor": "#12161c",
    "dark.secondaryBackgroundColor": "#1b212a",
    "dark.textColor": "#e4e8ee",
    "dark.borderColor": "#323b47",
}
_OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.showErrorLinks": False,
    "client.toolbarMode": "viewer",
    # The browser may drop a cached message that a waiting run then refers to, which ends the tab.
    "global.minCachedMessageSize": 1e12,
    "logger.hideWelcomeMessage": True,  # With it goes an advertisement that covers the buttons.
    "runner.fastReruns": False,  # Two runs at once would clear each other's button presses.
    "runner.postScriptGC": False,  # A full collection after every run would slow each drag.
    "server.fileWatcherType": "none",
    "server.headless": True,
    **{f"theme.{name}": value for name, value in _THEME.items()},
}


def launch(port: int | None = None, open_browser: bool = True, address: str = LOOPBACK) -> None:
    """Serves until interrupted. Without a `port`, the first free one from 8501 is taken."""
    if port is not None:
        _require_free(address, port)

    import streamlit as st

    from planner.ui.workspace import tidying, warm_up

    @contextlib.asynccontextmanager
    async def serving(_: st.App) -> AsyncIterator[None]:
        warm_up.start()
        tidying.start()
        url = _url(address)
        print(f"Skyhaul is running at {url}\nPress Ctrl-C to stop it.", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        yield
        # Searches that still run lose their worker threads now, which is no fault to report.
        logging.getLogger("planner").setLevel(logging.CRITICAL)

    options: dict[str, Any] = {**_OPTIONS, "server.address": address}
    if port is not None:
        options["server.port"] = port
    if address == LOOPBACK and "STREAMLIT_SERVER_ALLOWED_HOSTS" not in os.environ:
        # Keeps a web page from reaching the server under a host name of its own.
        options["server.allowedHosts"] = [LOOPBACK, "localhost"]
    # The server waits this long for each busy Python thread, several times in every request.
    sys.setswitchinterval(THREAD_TURN_S)
    # Given the script and not its function, Streamlit would run a bookmarked page without it.
    main = runpy.run_path(str(settings.APP_ROOT / "app.py"))["main"]
    with contextlib.suppress(KeyboardInterrupt):
        st.App(main, lifespan=serving).run(config=options)


def _url(address: str) -> str:
    """The port is known only once the server listens."""
    from streamlit import get_option

    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(address, address)
    host = f"[{host}]" if ":" in host else host
    path = get_option("server.baseUrlPath").strip("/")
    scheme = "https" if get_option("server.sslCertFile") else "http"
    return f"{scheme}://{host}:{get_option('server.port')}/{path}"


def _require_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or error
        message = f"Can't listen on {address}, port {port}: {reason}. Choose another with --port."
        raise InputError.at("", message) from None
