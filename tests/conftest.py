import gc
import os

# As the command does: the workers fill the cores already. It must precede numpy's import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# So that the user's kept tasks are left alone, and a second run is really run.
os.environ["RIGHTING_CACHE"] = "off"
gc.set_threshold(100_000)

import pytest  # noqa: E402
from hypothesis import HealthCheck, settings  # noqa: E402
from hypothesis.internal.conjecture import providers  # noqa: E402
from profiles import PROFILE  # noqa: E402

from ships import Workshop  # noqa: E402

settings.register_profile(
    PROFILE,
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile(PROFILE)
# Hypothesis also draws the constants of whatever modules are loaded, so that a seeded test would
# depend on the tests that ran before it. No setting turns that off.
providers._get_local_constants = providers.Constants


@pytest.fixture(scope="session")
def workshop(tmp_path_factory):
    return Workshop(tmp_path_factory.mktemp("ships"))


def pytest_collection_finish():
    gc.freeze()


def pytest_make_parametrize_id(val, argname):
    """A workbook's bytes hold the time of its making, and workers must agree on each test's id."""
    return argname if isinstance(val, bytes) else None
