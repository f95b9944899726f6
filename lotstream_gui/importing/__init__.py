"""The dialogs that turn a sheet or a benchmark file into a plan."""
