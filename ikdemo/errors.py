"""The one error that users see, and the wording that its messages share."""

import difflib
from collections.abc import Iterable


class IKDemoError(Exception):
    """Something that the user can put right. The message names the cause and the fix."""


def quoted(text: object) -> str:
    """A user's text as it stands in a message: in quotes, printable and of bounded length."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in str(text)[:81])
    return f"'{shown}'" if len(shown) <= 80 else f"'{shown[:77]}...'"


def listed(names: Iterable[str], most: int = 12) -> str:
    """Names with commas between them, cut short when there are many."""
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def counted(count: int, noun: str) -> str:
    """A number with its noun: 1 goal, 2 goals."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the choice nearest to `word`, or nothing when none is near."""
    spellings = {choice.lower(): choice for choice in choices}
    word = word.lower()[:80]
    swapped = [spelling for spelling in spellings if sorted(spelling) == sorted(word)]
    near = swapped or difflib.get_close_matches(word, spellings, n=1)
    return f" Did you mean '{spellings[near[0]]}'?" if near else ""


def unknown(what: str, word: str, choices: Iterable[str]) -> IKDemoError:
    """The error for a word that is not one of the valid choices."""
    every = list(choices)
    return IKDemoError(f"Unknown {what} {quoted(word)}.{did_you_mean(word, every)} Choices: {listed(every)}.")
