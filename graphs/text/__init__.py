"""Between text and rows of fields. Nothing here knows what a row means."""
