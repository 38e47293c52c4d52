"""What a user types to run Guardband, for messages that tell them to."""

from pathlib import Path

IS_CHECKOUT = not (Path(__file__).resolve().parent / "templates").is_dir()
COMMAND = "./run" if IS_CHECKOUT else "guardband"
