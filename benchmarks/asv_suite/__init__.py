"""The asv suite. It runs against other commits too, so it uses only kclique's public interface."""
