"""A segment is a group, or one bucket of it, written `IRS/EUR`."""

from collections.abc import Collection

EVERY_GROUP = "*"


def segment_name(group: str, bucket: str) -> str:
    # `EUR/USD` and `eurusd` are one currency pair.
    bucket = " ".join(bucket.replace("/", "").upper().split())
    return f"{group}/{bucket}" if bucket else group


def group_of(segment: str) -> str:
    return segment.partition("/")[0]


def covers(scopes: Collection[str], segment: str) -> bool:
    """Whether a list of groups and segments, such as a firm's licences, takes in this segment."""
    return EVERY_GROUP in scopes or segment in scopes or group_of(segment) in scopes
