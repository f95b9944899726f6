from solver.engines.search import Clock, Search


def try_three_machines(search: Search, clock: Clock) -> None:
    pass
