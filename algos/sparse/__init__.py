"""General graphs: vertex orders, and the searches of later neighbourhoods."""
