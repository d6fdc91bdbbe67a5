"""What one submission may use."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from garchlab._validation.arguments import check_choice


@dataclass(frozen=True)
class Limits:
    cell_seconds: float = 120
    seconds: float = 600
    memory_mb: float = 2048
    output_mb: float = 20
    disk_mb: float = 500

    @classmethod
    def of(cls, *settings: Mapping[str, Any]) -> "Limits":
        """The defaults, overridden by each of the settings in turn. None leaves a value as it is."""
        chosen = {name: value for given in settings for name, value in given.items() if value is not None}
        for name, value in chosen.items():
            check_choice(name, "limit", [field.name for field in fields(cls)])
            if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
                raise ValueError(f"The limit {name} must be a number above 0; got {value!r}.")
        return cls(**chosen)
