"""The first page is drawn before the search is loaded, so it must need nothing of it."""

import subprocess
import sys

from planner.runtime.settings import APP_ROOT

DRAW = """
import sys
from streamlit.testing.v1 import AppTest
app = AppTest.from_file(sys.argv[1], default_timeout=600).run()
assert not app.exception and app.session_state["workspace"].plan
print(*sys.modules)
"""


def test_the_example_is_shown_without_numba():
    command = [sys.executable, "-c", DRAW, str(APP_ROOT / "app.py")]
    loaded = subprocess.check_output(command, text=True).split()
    assert "streamlit_folium" in loaded
    assert "numba" not in loaded
