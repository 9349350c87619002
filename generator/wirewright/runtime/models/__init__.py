"""Models, and the adapters that validate, decode and encode their values."""
