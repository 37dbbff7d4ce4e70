"""The tests that a claim is put to."""
