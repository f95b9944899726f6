"""Ways to find sizes and an order. Engines propose; only the timing rules give times."""
