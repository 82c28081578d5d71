"""A formula at given parameters, for all values of its free coefficients."""
