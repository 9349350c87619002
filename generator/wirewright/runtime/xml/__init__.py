"""XML bodies, read into and written from the same models as JSON."""
