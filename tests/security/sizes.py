"""How long the fuzzing goes on. `FUZZ_SCALE=50` makes a longer run, with examples of its own."""

import os

from hypothesis import HealthCheck, Phase, settings

SCALE = int(os.environ.get("FUZZ_SCALE", "1"))


def examples(count):
    return settings(
        max_examples=count * SCALE,
        derandomize=SCALE == 1,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
