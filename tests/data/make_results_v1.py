"""Made results-v1.vtkhdf. Once format 1 is released that file is frozen: a later format gets a new one.

Run from the tests folder: python -m data.make_results_v1
"""

from pathlib import Path

import fepost
from fepost.results.stored import save_findings
from support.findings import deck_model

if __name__ == "__main__":
    save_findings(fepost.check(deck_model()).findings, Path(__file__).with_name("results-v1.vtkhdf"))
