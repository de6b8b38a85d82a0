import sys

from core.errors import Refused


def read(path: str, *, limit: int) -> bytes:
    """A command's input file, or standard input for `-`. It stops one byte past the limit, for the reader to refuse."""
    try:
        if path == "-":
            return sys.stdin.buffer.read(limit + 1)
        with open(path, "rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from None
