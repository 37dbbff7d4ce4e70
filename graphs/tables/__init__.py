"""What a table means, be it a file, a frame or an array: the columns of its edges, and when to refuse it."""
