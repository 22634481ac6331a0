"""Arrays of records, which compiled code and plain Python read alike."""

from typing import Any

import numpy as np

Records = Any
"""An array of records, or one of them. Their fields are read as attributes."""


def record_type(*fields: tuple[str, str]) -> np.dtype[Any]:
    """With `np.record`, plain Python can read the fields as compiled code does."""
    return np.dtype((np.record, list(fields)), align=True)
