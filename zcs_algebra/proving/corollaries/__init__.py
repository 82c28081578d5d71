"""What follows from a proved claim: whether the set is optimal, and bounds on its peak power."""
