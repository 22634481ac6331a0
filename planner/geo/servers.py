"""The outside servers that an installation may use. Scenarios never name one."""

import os
from importlib import metadata
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from planner.model import InputError

if TYPE_CHECKING:
    import requests

OSRM_SETTING, OVERPASS_SETTING = "SKYHAUL_OSRM_URL", "SKYHAUL_OVERPASS_URL"
FORECAST_SETTING = "SKYHAUL_OPEN_METEO_URL"
PUBLIC_OVERPASS = "https://overpass-api.de/api/interpreter"


def osrm_url() -> str | None:
    return url_in(OSRM_SETTING)


def overpass_url() -> str | None:
    return url_in(OVERPASS_SETTING, PUBLIC_OVERPASS)


def forecast_url() -> str | None:
    """It has no default, since the public server is free only for non-commercial use."""
    return url_in(FORECAST_SETTING)


def host_of(url: str, setting: str) -> str:
    """The server's name for messages, without any password or key in its address."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname:
            return f"{parts.hostname}:{parts.port}" if parts.port else parts.hostname
    except ValueError:
        pass
    raise InputError.at("", f"{setting} is no web address. Give one that begins with http(s)://.")


def user_agent() -> str:
    """Says who is asking, as the public servers require."""
    contact = os.environ.get("SKYHAUL_CONTACT", "").encode("ascii", "ignore").decode().split()
    return " ".join([f"Skyhaul/{metadata.version('skyhaul')} (drone logistics planner)", *contact])


def session_for(url: str) -> "requests.Session":
    import requests  # Slow to import, and most plans need no server.

    session = requests.Session()
    session.headers["User-Agent"] = user_agent()
    # A company's proxy can't reach this machine's own servers.
    session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")
    return session


def url_in(name: str, default: str = "off") -> str | None:
    """The address in an environment variable; None if it is empty or "off"."""
    url = os.environ.get(name, default).strip().rstrip("/")
    return None if url.lower() in ("", "off") else url
