"""The signal that a channel or station cannot be used, caught and turned into a Rejection."""


class Unusable(Exception):
    """``reason`` is a code from docs/rejections.md."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason, self.message = reason, message
