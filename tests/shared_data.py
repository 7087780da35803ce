"""Public data sets that are not ours to ship. Tests that need them skip where they are absent."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("CHARGESLOT_PUBLIC_DATA", Path(__file__).parents[2] / "shared" / "data"))

needs_public_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the public data sets are absent; see CHARGESLOT_PUBLIC_DATA"
)
