"""Why a file cannot be read."""

from standbook.questions.fields import Option


class FileError(ValueError):
    """The message names the file, the place in it and the cause."""


class AmbiguousFileError(FileError):
    """The file can be read in more than one way, and the user has to say which."""

    def __init__(self, message: str, setting: str, options: list[Option]) -> None:
        super().__init__(message)
        self.setting = setting
        self.options = options
