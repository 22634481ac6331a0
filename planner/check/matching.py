"""Pairs what a plan has with what a scenario asks for, where several pairings may be meant."""

from collections.abc import Mapping, Sequence


def unmatched(options: Mapping[int, Sequence[int]]) -> list[int]:
    """The keys that a largest matching leaves without an option of their own."""
    holder: dict[int, int] = {}

    def place(key: int, tried: set[int]) -> bool:
        for option in options[key]:
            if option not in tried:
                tried.add(option)
                if option not in holder or place(holder[option], tried):
                    holder[option] = key
                    return True
        return False

    return [key for key in options if not place(key, set())]
