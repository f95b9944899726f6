"""The tables, plots and summaries around the chart."""
