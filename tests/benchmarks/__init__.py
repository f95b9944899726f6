"""Measuring scripts. Run each from the tests folder: python -m benchmarks.NAME"""
