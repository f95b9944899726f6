"""Examples, icons and help pages, read with `importlib.resources`."""
