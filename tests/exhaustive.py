"""The model's rules and an exhaustive search, written apart from the solver and sharing no code.

Works on the plan file's plain dictionaries, one unit at a time.
"""

from fractions import Fraction
from itertools import combinations, pairwise, permutations, product


def number(holder, key):
    value = Fraction(str(holder.get(key, 0)))
    return int(value) if value.denominator == 1 else value


def machine_times(operation, sizes, arrivals, free, idling):
    """The time at which each unit is done."""
    setup, unit = operation.get("setup", {}), number(operation, "unit_time")
    done, lengths, now = [], [], free
    for index, (size, arrival) in enumerate(zip(sizes, arrivals, strict=True)):
        length = number(setup, "each") + number(setup, "each_per_unit") * size
        if index == 0:
            length += number(setup, "first") + number(setup, "first_per_unit") * size
        now = (
            max(now, arrival) + length
            if setup.get("attached", True)
            else max(now + length, arrival)
        )
        for position in range(size):
            now += unit
            done.append(now)
            lengths.append(unit + (length if position == 0 else 0))
    if not idling:
        for index in reversed(range(len(done) - 1)):
            done[index] = done[index + 1] - lengths[index + 1]
    return done


def makespan(plan, sizes, order):
    machines = plan["machines"]
    free = [0] * len(machines)
    returns = [[] for _ in machines]
    for job in order:
        received = sizes[job][0]
        arrivals = [0] * len(received)
        for index, operation in enumerate(plan["jobs"][job]["operations"]):
            done = machine_times(
                operation, received, arrivals, free[index], plan.get("idling", True)
            )
            free[index] = done[-1]
            if index == len(machines) - 1:
                break
            transfer, vehicles = operation.get("transfer", {}), machines[index].get("vehicles")
            received, arrivals, sent = sizes[job][index], [], 0
            for size in received:
                sent += size
                leave = done[sent - 1]
                if vehicles and len(returns[index]) >= vehicles:
                    leave = max(leave, returns[index][len(returns[index]) - vehicles])
                arrivals.append(
                    leave + number(transfer, "time") + number(transfer, "per_unit") * size
                )
                returns[index].append(arrivals[-1] + number(machines[index], "return_time"))
    return free[-1]


def obeys(policy, split):
    if policy == "equal":
        return list(split) == sorted(split, reverse=True) and split[0] - split[-1] <= 1
    if policy == "fixed":
        return len(set(split[:-1])) <= 1 and split[-1] <= split[0]
    return True


def allowed_sizes(plan, job):
    if "sizes" in job:
        return [tuple(map(tuple, job["sizes"]))]
    quantity, policy = job["quantity"], plan.get("sublots", "variable")
    splits = [
        tuple(b - a for a, b in pairwise((0, *cuts, quantity)))
        for count in range(
            job.get("min_sublots", 1), min(job.get("max_sublots", quantity), quantity) + 1
        )
        for cuts in combinations(range(1, quantity), count - 1)
    ]
    per_link = [
        [
            s
            for s in splits
            if obeys(policy, s) and max(s) <= op.get("transfer", {}).get("capacity", quantity)
        ]
        for op in job["operations"][:-1]
    ]
    if policy == "variable":
        return list(product(*per_link))
    return [(s,) * len(per_link) for s in per_link[0] if all(s in other for other in per_link)]


def optimum(plan):
    """The least makespan and the sizes that the tie rules prefer; None if nothing is allowed."""
    jobs = range(len(plan["jobs"]))
    orders = [tuple(jobs)] if plan.get("keep_order") else list(permutations(jobs))
    pins = [(job["position"] - 1, n) for n, job in enumerate(plan["jobs"]) if "position" in job]
    orders = [order for order in orders if all(order[place] == job for place, job in pins)]
    ranked = (
        (makespan(plan, sizes, order), len(sizes[0][0]), [-size for size in sizes[0][0]], sizes)
        for sizes in product(*(allowed_sizes(plan, job) for job in plan["jobs"]))
        for order in orders
    )
    best = min(ranked, default=None)
    return best and (best[0], best[-1])
