"""The asv suite. It runs against older commits too, so it imports a private name only where a commit must have it."""
