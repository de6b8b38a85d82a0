from collections.abc import Iterator


def differences(stored: object, recomputed: object, path: str = "") -> Iterator[str]:
    """Where a stored document departs from what the rules give."""
    if isinstance(stored, dict) and isinstance(recomputed, dict):
        for key in sorted(stored.keys() | recomputed.keys()):
            yield from differences(stored.get(key), recomputed.get(key), f"{path}.{key}".lstrip("."))
    elif isinstance(stored, list) and isinstance(recomputed, list) and len(stored) == len(recomputed):
        for index, pair in enumerate(zip(stored, recomputed, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")
    elif stored != recomputed:
        yield f"{path} is {str(stored)[:200]}, but should be {str(recomputed)[:200]}"
