"""Proofs for all parameters at once, in which the terms of each correlation sum cancel."""
