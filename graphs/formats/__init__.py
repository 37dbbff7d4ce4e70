"""One reader, and sometimes a writer, a file format."""
