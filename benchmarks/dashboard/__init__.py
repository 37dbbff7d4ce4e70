"""What we add to asv's site: the scripts that it would load from the network, and a first page."""
