"""One pass over the days, on threads or on Dask."""
