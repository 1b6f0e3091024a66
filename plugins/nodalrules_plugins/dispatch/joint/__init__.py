"""Clears energy and Ancillary Services in one sparse program."""
