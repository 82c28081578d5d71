"""Proofs on seeds that the kernel checks. Only `translation.py` and `certificate.py` are trusted."""
