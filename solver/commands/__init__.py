"""What the `lotstream` commands print."""
