"""What ``format`` sets."""

from dataclasses import dataclass

from pyport.runtime import session


@dataclass
class Settings:
    precision: int = 5  # significant digits
    notation: str = ""  # "e", "g" or one of `notations`; empty is fixed point where it fits
    compact: bool = False
    uppercase: bool = False


def settings() -> Settings:
    return session.current().state(Settings)
