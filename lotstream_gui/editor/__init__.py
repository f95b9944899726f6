"""Editing the plan."""
