"""A proof that the kernel has checked, written out for a reader."""
