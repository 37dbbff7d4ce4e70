"""General graphs: the searches of later neighbourhoods."""
