"""The watched process in which runs take place."""
