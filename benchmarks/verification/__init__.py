"""Writes docs/trust/verification.md from real runs: `python -m benchmarks.verification` in the root."""

import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The eigenvalue decks are those of the tests.
if str(ROOT / "tests") not in sys.path:
    sys.path.append(str(ROOT / "tests"))
