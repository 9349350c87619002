"""Turns the drift logs of an SDK into an overlay that corrects its document."""
