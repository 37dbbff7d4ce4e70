"""Hydra's defaults, and one YAML file an experiment."""
