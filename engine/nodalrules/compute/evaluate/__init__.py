"""Kernels, gathering functions and solvers, applied to rows."""
