"""Random markets with reserves, and an independent statement of their optimisation.

Values lie on coarse grids, so that ties and corners are common. The statement here is dense,
shares no code with the solver, and is solved by scipy.
"""

from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from nodalrules_plugins.dispatch.case import (
    Case,
    Limit,
    Network,
    Penalty,
    ReserveMarket,
    ReserveOffers,
)
from nodalrules_plugins.dispatch.joint.clearing import JointClearing
from nodalrules_plugins.dispatch.segments import Segments

SERVICES = ("up", "down", "slow")
IS_UP = np.array([1.0, 0.0, 1.0])
SHORTAGE, SURPLUS = 11_000.0, -250.0


def random_case(seed, *, sloped=False, lines=0, units=8):
    random = np.random.default_rng(seed)

    def draw(low, high, step, size=None):
        return step * random.integers(low // step, high // step + 1, size).astype(float)

    least = draw(-20, 40, 20, units)
    most = least + draw(40, 120, 20, units)
    low, high = least + draw(0, 10, 10, units), most - draw(0, 20, 10, units)
    owner, width = np.repeat(np.arange(units), 2), np.repeat((high - low) / 2, 2)
    corners = np.sort(draw(0, 100, 10, (units, 4)), axis=1)
    bottom = corners[:, ::2].ravel()
    top = corners[:, 1::2].ravel() if sloped else bottom
    energy = Segments(owner, low[owner] + width * np.tile([0, 1], units), width, bottom, top)

    unit, block, product = np.nonzero(random.random((units, 2, 3)) < 0.6)
    block = 1 + (unit * 2 + block) * 2 + (product == 1)
    size = draw(10, 30, 10, 4 * units + 1)[block]
    capability = np.where(random.random((units, 3)) < 0.5, draw(10, 40, 10, (units, 3)), np.inf)
    mw = np.minimum(size, capability[unit, product])
    offers = ReserveOffers(unit, product, mw, draw(0, 20, 5, len(unit)), block, size)

    ones, hours = np.ones(units), np.array([0.5, 0.5, 4.0])
    stored = np.where(least < 0, np.maximum(high, 0) / 12 + draw(0, 60, 10, units), np.nan)
    limits = [
        Limit(ones, np.outer(ones, IS_UP), most),
        Limit(-ones, np.outer(ones, 1 - IS_UP), -least),
        Limit(ones, np.outer(ones, [5 / 7, 0, 0]), high),
        Limit(-ones, np.outer(ones, [0, 5 / 7, 0]), -low),
        Limit(ones / 12, np.outer(ones, hours * IS_UP), stored),
    ]
    steps = np.sort(random.choice([5, 10, 20, 50, 300, 5000.0], (3, 3)), axis=1).ravel()
    unserved = Segments.flat(np.repeat(np.arange(3), 3), draw(0, 4 * units, 10, 9), steps)
    market = ReserveMarket(
        SERVICES, np.arange(3), unserved, offers, np.zeros((units, 3)), capability, limits,
        JointClearing(),
    )  # fmt: skip
    network = Network(
        [f"L{line}" for line in range(lines)],
        draw(-4, 4, 1, (lines, units)) / 4,
        np.zeros(lines),
        draw(0, 80, 20, lines),
        draw(500, 3000, 500, lines),
        np.ones(lines, bool),
    )
    demand = draw(low.sum() - 20, high.sum() + 20, 10)
    penalty = Penalty(np.empty(0), np.array([SHORTAGE]), SURPLUS)
    return Case(low, energy, demand, penalty, network, market)


def with_market(case, **changes):
    return replace(case, reserves=replace(case.reserves, **changes))


def own_limits(case, unit):
    """Rows over the unit's energy segments and then its reserve offers, with their bounds."""
    market = case.reserves
    energy, offers = case.offers.take(case.offers.owner == unit), market.offers
    offers = offers.take(offers.unit == unit)
    none, rows = np.zeros(len(energy.width)), []
    for limit in market.limits:
        row = np.append(none + limit.energy[unit], limit.uses[unit, offers.product])
        rows.append((row, limit.bound[unit] - limit.energy[unit] * case.low[unit]))
    for product in range(3):
        rows.append((np.append(none, offers.product == product), market.most[unit, product]))
    for block, size in zip(offers.block, offers.block_mw, strict=True):
        rows.append((np.append(none, offers.block == block), size))
    matrix, bounds = zip(*(row for row in rows if np.isfinite(row[1])), strict=True)
    return energy, offers, np.array(matrix), np.array(bounds)


def regret(case, found, unit):
    """What the unit would gain, at the prices, by any other output and awards within its limits.

    Its cost is convex, so this is bounded by the gain under the tangent at its base point. The
    awards must fit its limits for there to be an answer at all.
    """
    energy, offers, matrix, bounds = own_limits(case, unit)
    output = found.output[unit]
    taken = np.clip(output - energy.start, 0, energy.width)
    lmp, mcpc = found.lmp(case.network.factors)[unit], found.awards.prices[offers.product]
    loss = np.append(energy.price_at(energy.start + taken) - lmp, offers.price - mcpc)
    free = [(0, mw) for mw in (*energy.width, *offers.mw)]
    held = [(mw, mw) for mw in taken] + free[len(taken) :]
    awarded = [np.append(0 * taken, offers.product == product) for product in range(3)]
    own = linprog(loss, matrix, bounds + 1e-6, awarded, found.awards.mw[unit], held)
    return own.fun - linprog(loss, matrix, bounds, bounds=free).fun


def demand_price(case, service, mw):
    """What the demand curve gives for the MW just beyond `mw`."""
    steps = case.reserves.unserved.take(case.reserves.unserved.owner == service)
    prices = np.append(steps.bottom[::-1], 0)
    return prices[np.searchsorted(np.cumsum(steps.width[::-1]), mw, "right")]


def assert_optimal(case, found, tiny=1e-4):
    """Each party does its best at the prices, and each market clears: the optimality conditions."""
    assert abs(found.output.sum() + found.shortage - case.demand) < tiny
    assert SURPLUS - tiny <= found.price <= SHORTAGE + tiny
    assert found.shortage < tiny or found.price > SHORTAGE - tiny
    assert found.shortage > -tiny or found.price < SURPLUS + tiny
    network = case.network
    excess = network.flow(found.output) - network.limit
    assert (found.shadow_prices <= network.max_price + tiny).all()
    assert ((excess > -tiny) | (found.shadow_prices < tiny)).all()
    assert ((excess < tiny) | (found.shadow_prices > network.max_price - tiny)).all()
    for service, bought in enumerate(found.awards.mw.sum(axis=0)):
        price = found.awards.prices[service]
        assert price >= demand_price(case, service, bought + tiny) - tiny
        assert bought < tiny or price <= demand_price(case, service, bought - tiny) + tiny
        assert bought < tiny or demand_price(case, service, bought - tiny) > 0
    for unit in range(len(case.low)):
        assert regret(case, found, unit) < 0.01
