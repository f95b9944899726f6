"""Questions about a plan that take more than one solve, or look inside a schedule."""
