"""The plan, the schedule, and the one function that times given sizes."""
