"""The Gantt chart: what to draw, how to draw it, and the view that shows it."""
