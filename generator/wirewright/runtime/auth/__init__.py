"""Security schemes and OAuth grants."""
