"""A module a format, each with its `WRITER`. They are found without being listed.

All are loaded at start-up, so each imports its libraries only when it writes.
"""
