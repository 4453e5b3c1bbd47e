"""How many examples the property tests draw.

`make test` runs the quick profile. `.ci/run` sets HYPOTHESIS_PROFILE=long.
"""

import os

PROFILES = ("quick", "long")
PROFILE = os.environ.get("HYPOTHESIS_PROFILE") or "quick"
if PROFILE not in PROFILES:
    raise ValueError(f'HYPOTHESIS_PROFILE is "{PROFILE}"; expected "quick" or "long"')


def examples(quick, long):
    """Return the count that belongs to the active profile."""
    return long if PROFILE == "long" else quick
