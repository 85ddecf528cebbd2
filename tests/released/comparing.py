"""What it means that today's code gives a release's answer."""

import pytest

#: Their text is for people, or says how far a search went. The keys stay, and the values may move.
FREE = {"title", "depends_on", "scope", "cases", "reason", "replay", "stderr", "optimum_note"}
FREE |= {"reach"}


def assert_kept(old, new, free=frozenset(), place=""):
    """Objects may gain keys, and lists of named things may gain members."""
    if isinstance(old, dict):
        assert isinstance(new, dict), place
        for key, value in old.items():
            assert key in new, f"{place}.{key} is gone"
            if key not in free:
                assert_kept(value, new[key], free, f"{place}.{key}")
    elif isinstance(old, list) and old and all(isinstance(x, dict) for x in old):
        assert isinstance(new, list), place
        name = next((key for key in ("id", "name", "method") if key in old[0]), None)
        old, new = ({x[name] if name else k: x for k, x in enumerate(xs)} for xs in (old, new))
        assert name or len(old) == len(new), place
        assert_kept(old, new, free, place)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), (
            f"{place}: {old} became {new}"
        )
