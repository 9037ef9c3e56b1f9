"""The lost-sales rule: the time of an order, and long lead times."""

from concurrent.futures import ProcessPoolExecutor

from scipy import stats

from basestock import power
from basestock.lost_sales import LostSales
from basestock.tables import Table

from .timing import timed, verdict

CAPPED_BASE_STOCK = {(4, 6): 5.04, (4, 10): 5.27, (19, 6): 9.80, (19, 10): 10.66}


def order_times() -> Table:
    rows = []
    for mean in (5, 50, 500, 5000, 50_000):
        times = []
        for lead_time in (2, 2.5, 8, 32):
            rule = LostSales(
                demand=stats.poisson(mean), holding_cost=1, lost_sale_cost=9, lead_time=lead_time
            )
            on_order = [mean] * round(lead_time - 0.75)
            seconds, _ = timed(rule.order_quantity, mean, on_order)
            times.append(f"{1000 * seconds:.2f}")
        rows.append([f"{mean:,}", *times])
    return Table(["mean", "L = 2", "2.5", "8", "32"], rows, "Milliseconds for an order.")


def long_run(case: tuple[int, int]) -> tuple[float, float]:
    p, lead_time = case
    rule = LostSales(
        demand=stats.poisson(5),
        holding_cost=1,
        lost_sale_cost=p,
        lead_time=lead_time,
        pattern=power(0),
    )
    trial = rule.simulate(300_000)  # for a standard error of a third of the smallest margin
    return trial.mean, trial.standard_error


def long_lead_times() -> Table:
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(long_run, CAPPED_BASE_STOCK))
    rows = []
    for (case, capped), (mean, error) in zip(CAPPED_BASE_STOCK.items(), trials, strict=True):
        rows.append([*case, f"{mean:.2f} ± {error:.2f}", verdict(f"{capped:.2f}", mean < capped)])
    return Table(["lost sale", "lead time", "simulated cost", "capped base stock"], rows)


if __name__ == "__main__":
    for measure in (order_times, long_lead_times):
        print("", measure(), sep="\n", flush=True)
