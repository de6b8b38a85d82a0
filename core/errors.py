"""The application's one error, and its kinds. Pages, the API and commands each render it in their own way."""


class Refused(Exception):
    """Bad input, or an act that the rules do not allow. The message is for the user and names the cause."""

    status = 400
    code = "invalid"

    def __init__(self, message: str, *, field: str | None = None, code: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field
        if code:
            self.code = code

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Forbidden(Refused):
    """The actor may see the thing, but lacks the role to do this to it."""

    status = 403
    code = "forbidden"


class NotFound(Refused):
    """The thing does not exist, or the actor may not know that it does."""

    status = 404
    code = "not_found"

    def __init__(self, message: str = "There is nothing at this address that you may see.") -> None:
        super().__init__(message)


class Conflict(Refused):
    """The request is well formed, but the state of things does not allow it."""

    status = 409
    code = "conflict"
