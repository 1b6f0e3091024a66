"""Measures every target of speed and memory, and prints the table of docs/benchmarks.md."""

from __future__ import annotations

import sys

import adders
import growth
import on_dask
import todays_market
import word_check
from measuring import print_table

import settlement

SCRIPTS = (adders, settlement, todays_market, growth, on_dask, word_check)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *(each for script in SCRIPTS for each in script.MEASURES)))
