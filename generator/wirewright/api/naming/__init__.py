"""Passes over a finished API that change its names: to shorter ones, and to lasting ones."""
