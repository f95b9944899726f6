"""The one exception that the package raises for bad input."""

from __future__ import annotations

Path = tuple[str | int, ...]


class PlanError(ValueError):
    """A plan that is malformed or cannot be scheduled, or a file that cannot be read or saved.

    `path` holds the keys that lead to the faulty value, `cause` says what is wrong, `remedy`
    what would mend it, and `source` names the file or the position in it. Only `cause` is
    always filled.
    """

    def __init__(self, cause: str, path: Path = (), remedy: str = "", source: str = "") -> None:
        super().__init__(cause, path, remedy, source)
        self.cause = cause
        self.path = path
        self.remedy = remedy
        self.source = source

    @property
    def place(self) -> str:
        """The path as a programmer would write it: `jobs[0].quantity`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return "".join(steps).removeprefix(".")

    @property
    def advice(self) -> str:
        """Cause and remedy as sentences, for showing beside the faulty value."""
        return f"{self.cause[:1].upper()}{self.cause[1:]}. {self.remedy}".strip()

    def under(self, *path: str | int) -> PlanError:
        """The same error, as seen from the value that holds the faulty one."""
        return type(self)(self.cause, path + self.path, self.remedy, self.source)

    def in_file(self, name: str) -> PlanError:
        source = f"{name}, {self.source}" if self.source else name
        return type(self)(self.cause, self.path, self.remedy, source)

    def __str__(self) -> str:
        text = ": ".join(part for part in (self.source, self.place, self.cause) if part)
        return f"{text}. {self.remedy}".strip()


class QuestionError(PlanError):
    """A file that can be read in more than one way. The window asks; the remedy names the option."""
