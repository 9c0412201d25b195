"""The choices that a user has about the model."""

from dataclasses import dataclass

from ..equations.excess import RULES

DEFAULT_RULE = "radojkovic"


@dataclass(frozen=True)
class Options:
    rule: str = DEFAULT_RULE
    """How the pair terms combine for three or more components."""
    predict: bool = True
    """Whether unmeasured pairs are predicted. If not, they mix ideally."""
    equilibrium: bool = True
    """Whether thermo's `Mixture` boils by the model's activity coefficients."""

    def __post_init__(self) -> None:
        if not isinstance(self.rule, str) or self.rule not in RULES:
            raise ValueError(f"unknown rule {self.rule!r}; choose from {', '.join(RULES)}")
