"""What the formats share: the registry, and the steps from bytes to rows of fields."""
