"""Starts the dashboard's server."""

import logging
import os
import socket
import sys
import threading
import time
from typing import Any

from planner import settings
from planner.model import InputError

LOOPBACK = "127.0.0.1"
THREAD_TURN_S = 0.001
LOOK_EVERY_S = 0.1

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
    "logger.hideWelcomeMessage": True,  # With it goes an advertisement that covers the buttons.
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # A full collection after every run would slow each drag.
    "server.fileWatcherType": "none",
    "server.showEmailPrompt": False,
    **{f"theme.{name}": value for name, value in _THEME.items()},
}


def launch(port: int | None = None, open_browser: bool = True, address: str = LOOPBACK) -> None:
    """Serves until interrupted. Without a `port`, the first free one from 8501 is taken."""
    if port is not None:
        _require_free(address, port)

    from streamlit.runtime.pages_manager import PagesManager
    from streamlit.web import bootstrap

    from planner.ui.workspace import tidying, warm_up

    options: dict[str, Any] = {
        **_OPTIONS,
        "server.address": address,
        "server.port": port,
        "server.headless": not open_browser,
    }
    if address == LOOPBACK and "STREAMLIT_SERVER_ALLOWED_HOSTS" not in os.environ:
        # Keeps a web page from reaching the server under a host name of its own.
        options["server.allowedHosts"] = [LOOPBACK, "localhost"]
    bootstrap.load_config_options(options)
    # Otherwise a first visit to a bookmarked page would run it without app.py.
    PagesManager.uses_pages_directory = False
    # The server waits this long for each busy Python thread, several times in every request.
    sys.setswitchinterval(THREAD_TURN_S)
    warm_up.start(_is_serving)
    tidying.start()
    threading.Thread(target=_welcome, args=(address,), name="welcome", daemon=True).start()
    bootstrap.run(str(settings.APP_ROOT / "app.py"), False, [], options)
    # Searches that still run lose their worker threads now, which is no fault to report.
    logging.getLogger("planner").setLevel(logging.CRITICAL)


def _welcome(address: str) -> None:
    """The port is known only once the server listens."""
    from streamlit import config

    while not _is_serving():
        time.sleep(LOOK_EVERY_S)
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(address, address)
    host = f"[{host}]" if ":" in host else host
    path = config.get_option("server.baseUrlPath").strip("/")
    scheme = "https" if config.get_option("server.sslCertFile") else "http"
    url = f"{scheme}://{host}:{config.get_option('server.port')}/{path}"
    print(f"Skyhaul is running at {url}\nPress Ctrl-C to stop it.", flush=True)


def _is_serving() -> bool:
    from streamlit import runtime

    return runtime.exists() and runtime.get_instance().state != runtime.RuntimeState.INITIAL


def _require_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or error
        message = f"Can't listen on {address}, port {port}: {reason}. Choose another with --port."
        raise InputError.at("", message) from None
