"""Programs that run in a tool's own environment, where its SDK is the package `sdk`.

Each takes the tool's name and a number of rounds, and prints its times as JSON.
"""
