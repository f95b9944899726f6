"""Stepping through the textbook algorithms."""
