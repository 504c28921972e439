"""Which theorems `rss-exact generate` turns into code. The first case that applies is used."""

from rss_exact.derive import evaluator

from .approximation import plain_average, real_approximation
from .continuous_review import limits
from .cycle_length import cycle_demand
from .main_result import shortage
from .measures import (
    covered_series, service_level, undershoot_density, undershoot_mean, undershoot_tail,
)  # fmt: skip
from .numerics import renewal_tail, small_fill_rate, unfilled
from .real_series import no_stock, served_demand, stock_series, stock_tails
from .real_shapes import by_served_demand, cycle_length
from .special_cases import order_every_period

evaluator(
    "expected_cycle_length", order_every_period[2], cycle_demand, cycle_length, tails=[renewal_tail]
)
evaluator("expected_shortage", order_every_period[0], shortage, by_served_demand[0])
evaluator("fill_rate", no_stock[0], small_fill_rate, by_served_demand[1])
evaluator("unfilled_fraction", no_stock[1], unfilled)
evaluator("served_demand", served_demand, tails=[stock_tails[1], stock_tails[2]])
evaluator("stock", stock_series, tails=[stock_tails[0]])

evaluator("tijms_groenevelt", plain_average, real_approximation)

evaluator("undershoot_density", undershoot_density, tails=[undershoot_tail])
evaluator("mean_undershoot", undershoot_mean[0], undershoot_mean[1])
evaluator("cycle_service_level", service_level, tails=[covered_series[3]])
evaluator("covered", covered_series[0], covered_series[1], tails=[covered_series[2]])

evaluator("continuous_cycle_demand", limits[0])
evaluator("continuous_served_demand", limits[1], limits[2])
evaluator("continuous_expected_shortage", limits[3])
evaluator("continuous_fill_rate", limits[4], limits[5])
evaluator("continuous_unfilled_fraction", limits[6], limits[7])
