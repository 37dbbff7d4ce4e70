"""The registry, the driver and the reductions that every algorithm shares."""
