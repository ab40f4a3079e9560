"""What marking a filter gives."""

from dataclasses import dataclass

ENDLESS = "endless-loop"


@dataclass(frozen=True)
class Mistake:
    """`message` says what was observed and where to look; its later lines show one lookup."""

    id: str
    message: str


@dataclass(frozen=True)
class Verdict:
    """`psnr` is against the closest right answers, in dB from 0 to 100."""

    passed: bool
    psnr: float
    mistakes: tuple[Mistake, ...]


def unfinished(observation: str) -> Verdict:
    advice = "Look for a loop whose condition never fails, or whose count has no cap."
    return Verdict(False, 0.0, (Mistake(ENDLESS, f"{observation} {advice}"),))
