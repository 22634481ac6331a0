"""What the Library page remembers while it is open. Nothing here imports Streamlit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from planner.store import Entry, StoreError


@dataclass
class Visit:
    """Every row keeps its place, so the second half of a double click meets no other scenario."""

    in_use: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    """The ids in each list. One that is deleted or restored leaves a note in its place."""
    can_find: bool | None = None
    just_copied: str | None = None
    dialog: Callable[[], None] | None = None
    news: str = ""

    def arrange(self, in_use: Sequence[Entry], deleted: Sequence[Entry]) -> None:
        known = {*self.in_use, *self.deleted}
        self.in_use[:0] = [entry.id for entry in in_use if entry.id not in known]
        self.deleted[:0] = [entry.id for entry in deleted if entry.id not in self.deleted]

    def act(self, action: Callable[[], object], done: str = "") -> bool:
        """Does it, and leaves word of how it went."""
        self.dialog = self.just_copied = None
        try:
            action()
        except StoreError as error:
            self.news = str(error)
            return False
        self.news = done
        return True

    def ask(self, dialog: Callable[[], None] | None = None) -> None:
        """A dialog stays until it is answered, even if a finished search redraws the page."""
        self.dialog = dialog
