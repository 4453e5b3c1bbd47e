"""What a program may rely on is still there. Lines are added to pinned/, and never taken out."""

import pytest

from surface import implied, pinned, surface


def lacking(lines, others):
    """A JSON key that was pinned as null may gain a type, but one with a type may not turn null."""
    return lines - others - implied(others)


def test_a_json_key_that_turns_null_is_missed():
    typed, null = {"check .beta: number"}, {"check .beta"}
    assert lacking(typed, null) == typed
    assert not lacking(null, typed)


@pytest.fixture(scope="module")
def found():
    return surface()


@pytest.mark.parametrize("part", ["python", "commands", "rules", "json", "file_keys"])
def test_nothing_promised_is_gone_and_nothing_new_is_unpinned(found, part):
    now, promised = found[part], pinned(part)
    assert not lacking(promised, now), "programs or stored files rely on these"
    assert not lacking(now, promised), "if these are meant to stay, run `make pins`"
