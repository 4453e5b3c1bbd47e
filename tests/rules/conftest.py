from functools import cached_property, partial

import pytest

from righting.rules.checking import check


class WhenAsked:
    def __init__(self, function, *arguments, **keys):
        self._find = partial(function, *arguments, **keys)

    @cached_property
    def _found(self):
        return self._find()

    def __getattr__(self, name):
        return getattr(self._found, name)


@pytest.fixture(autouse=True, scope="module")
def _limits_when_asked():
    """The limit of KG is nearly half the cost of a check, and few of these tests read it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(check, "kg_limit", partial(WhenAsked, check.kg_limit))
        yield
