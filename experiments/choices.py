"""What the analysis and its commands' `--help` both name. Imports nothing, so that help is quick."""

MODELS = ("log", "power", "linear")
STYLES = {"paper": 1.0, "talk": 2.0}  # the scale of every length and font
SLOWDOWN = 1.2  # a time that surely rose by more, with the machine's drift taken out, is a regression
NOISE = 1.8  # by how much a shared machine can slow a whole series; it stands in where the drift was not measured
