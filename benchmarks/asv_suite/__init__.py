"""The asv suite. It runs against older commits too, so it asks for nothing that the first release lacks."""
