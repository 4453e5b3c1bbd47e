"""The Coast Guard's rule sets."""

import attrs

from righting.rules.uscg.fishing import USCG_FISHING
from righting.rules.uscg.fishing_wind import USCG_FISHING_WIND
from righting.rules.uscg.osv import USCG_OSV
from righting.rules.uscg.passenger import USCG_PASSENGER
from righting.rules.uscg.towline import USCG_TOWLINE, USCG_TUG
from righting.rules.uscg.unusual_form import USCG_UNUSUAL_FORM
from righting.rules.uscg.weather import USCG_WEATHER
from righting.ship_models.weights.free_surface import GREATEST_IF_SLACK

_SECTIONS = (
    USCG_WEATHER,
    USCG_UNUSUAL_FORM,
    USCG_PASSENGER,
    USCG_TOWLINE,
    USCG_TUG,
    USCG_FISHING,
    USCG_FISHING_WIND,
    USCG_OSV,
)
# §170.285 holds for all of subchapter S, and §28.540 asks the same of fishing vessels.
SETS = tuple(attrs.evolve(each, conventions=(GREATEST_IF_SLACK,)) for each in _SECTIONS)
