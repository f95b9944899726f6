"""Printouts, PDFs and pictures."""
