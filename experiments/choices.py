"""What the analysis and its commands' `--help` both name. Imports nothing, so that help is quick."""

MODELS = ("log", "power", "linear")
STYLES = {"paper": 1.0, "talk": 2.0}  # the scale of every length and font
NOISE = 1.8  # a shared machine can run a whole series this much slower, with no sign of it in the series
