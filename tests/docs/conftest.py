from importlib import import_module
from pathlib import Path

import pytest


@pytest.fixture(scope="package")
def generator():
    """Imports a module of docs/generate, as MkDocs does for its hook."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parents[2] / "docs" / "generate")
        yield import_module


@pytest.fixture(scope="package")
def generated(generator):
    """The text of each generated page, by its path under docs/."""
    return {path: write() for path, write in generator("generated_pages").PAGES.items()}
