"""Bytes as text, for every file that a user hands in."""

import logging

# It takes an empty text for one that it could not decode, and would say so on standard error.
logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())


def decode(raw: bytes) -> str:
    """UTF-8, or the encoding that a byte order mark names, or else Latin-1 as Windows extends it."""
    from bs4 import UnicodeDammit

    return UnicodeDammit(raw, user_encodings=["utf-8", "windows-1252", "latin-1"]).unicode_markup or ""
