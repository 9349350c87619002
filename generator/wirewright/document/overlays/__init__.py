"""OpenAPI overlays."""
