"""What a table means, be it a file, a frame or an array: its header, the columns of its edges, and when to refuse."""
