"""Problems of chapter 21: the economics of distributed generation."""

from functools import cache
from typing import Any

import numpy as np

from ps_course import dg
from ps_course.homework.bank._dg_studies import STUDIES
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip


def _roof(g: Given, with_interest: bool = True) -> dict[str, float]:
    d, saving = with_interest * g.interest_pct / 100, 87.6 * g.capacity_factor * (g.price_cents - 1)
    panel = dg.Technology(g.cost_usd_per_kw, 25, 0.01)
    return {
        "coe_usd_per_kwh": sum(panel.cost_parts(d, g.capacity_factor)),
        "simple_payback_yr": dg.payback_yr(g.cost_usd_per_kw, saving),
        "payback_yr": dg.payback_yr(g.cost_usd_per_kw, saving, d),
        "npv_usd": saving * dg.present_worth(d, 25) - g.cost_usd_per_kw,
    }


def _tower(g: Given, share: float = 1) -> dict[str, Any]:
    turbine, mean = dg.Turbine(3, g.rated_m_per_s, 25), share * g.wind_m_per_s
    low, high = turbine.capacity_factor(mean), turbine.capacity_factor(mean * 2 ** (1 / 7))
    yearly_usd = 876 * g.rating_kw * (high - low)
    return {"capacity_factor_pu": [low, high], "tower_usd": yearly_usd * dg.present_worth(0.08, 20)}


def _unmet(surplus_kw: Any, battery_kwh: float, efficiency: float) -> float:
    deliverable = unmet = 0.0
    for surplus in surplus_kw:
        deliverable += surplus * efficiency**2 if surplus > 0 else surplus
        unmet += max(-deliverable, 0)
        deliverable = min(max(deliverable, 0), efficiency * battery_kwh)
    return unmet


def _hamlet(g: Given) -> dict[str, float]:
    def left_usd(houses: int) -> float:
        return houses * ((220 - 30) * g.kwh_per_day - 5 * g.lv_m) - 600

    enough = next(n for n in range(1000) if left_usd(n) >= 7 * g.distance_m)
    return {"reach_m": left_usd(g.houses) / 7, "houses_count": enough}


def _street(g: Given) -> dict[str, float]:
    places = np.array([(x, 0) for x in (0, 60, 260, 300, 400)])
    street = dg.Village(places, np.array([0, 4, 4, 6, 2]))
    plan = dg.lay_out(street, [0])
    unwired_usd = dg.lay_out(street, []).cost_usd + dg.VillagePrices().transformer_usd
    return {"wired_count": len(plan.lv_lines), "saving_usd": unwired_usd - plan.cost_usd}


def _one_hour(g: Given) -> dict[str, float]:
    site = dg.Substation(
        [g.load_mw], [0], rated_loss_mw=0, fuel_usd_per_mwh=g.running_usd, upkeep_usd_per_mwh=0
    )
    best = dg.best_schedule(site, g.size_mva)
    saving = (best.parts_usd["energy"] + best.parts_usd["fuel"]) / site.worth_of_a_step_h
    return {"output_mw": best.p_mw[0], "saving_usd_per_h": saving}


@cache
def _island_years(kwh_per_day: float, wind_m_per_s: float) -> Any:
    candidates = dg.designs(
        pv_kw=[0, 15, 30, 45], wind_kw=[0, 10, 20], battery_kwh=[0, 50, 100, 200], diesel_kw=[0, 10]
    )
    weather = dg.made_up_weather(27, 0.6, wind_m_per_s)
    return dg.yearly_totals(candidates, dg.made_up_load_kw(kwh_per_day), weather)


def _island(g: Given) -> dict[str, Any]:
    totals, prices = (
        _island_years(g.kwh_per_day, g.wind_m_per_s),
        dg.Prices(fuel_usd_per_l=g.fuel_usd),
    )
    best, clean = (dg.rank(t, prices).iloc[0] for t in (totals, totals.query("diesel_kw == 0")))
    tonnes = 2.7e-3 * best.fuel_l
    return {
        "sizes_kw": [best.pv_kw, best.wind_kw, best.diesel_kw],
        "battery_kwh": best.battery_kwh,
        "coe_usd_per_kwh": best.coe_usd_per_kwh,
        "carbon_usd_per_t": (clean.cost_usd_per_yr - best.cost_usd_per_yr) / tonnes
        if tonnes
        else 0,
    }


def _break_even(g: Given) -> dict[str, float]:
    site = dg.Substation(
        fuel_usd_per_mwh=g.fuel_usd, interest=g.interest_pct / 100, building_usd_per_mva=0
    )
    sizes = np.arange(1, 26)
    gross = dg.npv_by_size(site, range(1, 26))
    net = gross - 318_000 * sizes
    return {
        "size_mva": sizes[net.argmax()],
        "npv_usd": net.max(),
        "limit_usd_per_mva": (gross / sizes).max(),
    }


PROBLEMS = [
    # Worked examples
    Problem("dg-coe-fossil", "What did the study assume?"),
    Problem("dg-solar-model", "A panel in Tehran"),
    Problem("dg-wind-capacity-factor", "A turbine that starts late"),
    Problem(
        "eg-21-1",
        "How far along the street?",
        asks={"wired_count": "", "saving_usd": ""},
        solve=_street,
    ),
    Problem("dg-substation-deferral", "Putting off the upgrade, by the source text's formula"),
    Problem("dg-deferral-formula", "Putting off the upgrade, with a generator of fixed size"),
    Problem("dg-capability-polygon", "What the machine can do"),
    # Exercises
    Problem(
        "ex-21-1",
        "Panels on a roof",
        """
        A PV system costs <<cost_usd_per_kw>> dollars/kW, lasts 25 years and has a capacity factor
        of <<capacity_factor>>. Its upkeep is 1 cent/kWh, and all its energy replaces purchases at
        <<price_cents>> cents/kWh. Interest is <<interest_pct>> %, with no inflation. Does it pay?
        """,
        given={
            "cost_usd_per_kw": Between(900, 1300, 50, book=1100),
            "capacity_factor": Between(0.16, 0.2, 0.01, book=0.18),
            "price_cents": Between(13, 18, 1, book=14),
            "interest_pct": Between(5, 9, 1, book=8),
        },
        asks={
            "coe_usd_per_kwh": "cost of electricity",
            "simple_payback_yr": "payback time without interest",
            "payback_yr": "payback time with interest",
            "npv_usd": "net present value of one kilowatt",
        },
        solve=_roof,
        hints=["One kilowatt makes 8760 × CF kWh a year. Each saves the price less the upkeep."],
        slips=[
            Slip(
                "This leaves out interest. Use the capital recovery factor, and not 1/25.",
                lambda g: {"coe_usd_per_kwh": _roof(g, with_interest=False)["coe_usd_per_kwh"]},
            ),
            Slip(
                "A kilowatt-hour saves its price less the upkeep.",
                lambda g: {
                    "simple_payback_yr": g.cost_usd_per_kw
                    / (87.6 * g.capacity_factor * g.price_cents)
                },
            ),
            Slip(
                "That is the payback without interest. Find when the present worth of the savings "
                "reaches the first cost.",
                lambda g: {"payback_yr": _roof(g)["simple_payback_yr"]},
            ),
            Slip(
                "That is the present worth of the savings. Take away the first cost.",
                lambda g: {"npv_usd": _roof(g)["npv_usd"] + g.cost_usd_per_kw},
            ),
        ],
    ),
    Problem(
        "ex-21-2",
        "A taller tower",
        """
        A <<rating_kw>> kW turbine cuts in at 3 m/s, is rated at <<rated_m_per_s>> m/s and cuts out
        at 25 m/s. The wind at its hub has a mean of <<wind_m_per_s>> m/s and a Weibull shape of 2.
        Wind speed grows with the seventh root of height. With energy at 10 cents/kWh and interest
        at 8 % over 20 years, how much more could you pay for a tower twice as tall?
        """,
        given={
            "rating_kw": OneOf(50, 20, 100),
            "rated_m_per_s": OneOf(12, 11, 13),
            "wind_m_per_s": Between(4.4, 6, 0.2, book=5),
        },
        asks={
            "capacity_factor_pu": "a list of the capacity factors on the short and the tall tower",
            "tower_usd": "present value of the extra energy",
        },
        solve=_tower,
        hints=[r"$\Gamma(1.5) = \sqrt\pi/2$. The taller tower's mean is $2^{1/7}$ times as large."],
        slips=[
            Slip(
                "The scale c is not the mean speed: divide the mean by Γ(1 + 1/k).",
                lambda g: _tower(g, share=np.sqrt(np.pi) / 2),
            )
        ],
    ),
    Problem(
        "ex-21-3",
        "A function for a battery",
        """
        A list gives each hour's generation less its load. Write a function that returns the total
        energy left unmet. The battery starts empty, holds at most `battery_kwh`, has no limit on
        its power, and keeps a share `efficiency` of the energy both going in and coming out.
        """,
        asks={
            "unmet_kwh": Function(
                "the hourly surpluses, the size of the store, and the one-way efficiency",
                arguments="surplus_kw, battery_kwh, efficiency",
                inputs=[
                    ([5, 5, -4, -4], 6, 1.0),
                    ([-3, 10, -6, -6], 20, 0.9),
                    ([8, 8, -2, 1, -9, 4, -5], 10, 0.8),
                    ([4, -1, -2], 0, 0.9),
                ],
            )
        },
        solve=lambda g: {"unmet_kwh": _unmet},
        hints=[
            "A store of $E$ can deliver only `efficiency` × $E$. The first input should give 2."
        ],
    ),
    Problem(
        "ex-21-4",
        "Cheaper, and yet not chosen",
        """
        In the chapter's village, PV makes energy for about 9 cents/kWh and the diesel for about 50.
        Yet the best design keeps a diesel, and its energy costs 29 cents. Explain why more panels
        and batteries would not bring that down to 9.
        """,
        hints=["How often is the last panel's energy used? And the battery's last kilowatt-hour?"],
    ),
    Problem(
        "ex-21-5",
        "Wire the hamlet?",
        """
        A hamlet has <<houses>> houses, each using <<kwh_per_day>> kWh a day. The present cost of
        one daily kWh is 220 dollars from a house's own system and 30 from the central plant. Wiring
        takes one 600-dollar transformer, <<lv_m>> m of LV line for each house at 5 dollars/m, and
        an MV line from the plant at 7 dollars/m. How far from the plant may it lie? And how many
        houses would it need at <<distance_m>> m?
        """,
        given={
            "houses": Between(8, 16, 1, book=12),
            "kwh_per_day": OneOf(4, 3, 5),
            "lv_m": Between(30, 60, 10, book=40),
            "distance_m": Between(2000, 3000, 250, book=2500),
        },
        accept=lambda g: (7 * g.distance_m + 600) % (190 * g.kwh_per_day - 5 * g.lv_m) > 0,
        asks={
            "reach_m": "greatest distance from the plant at which wiring pays",
            "houses_count": "fewest houses that would pay at the stated distance",
        },
        solve=_hamlet,
        hints=["Find what one house saves after paying for its own LV line."],
    ),
    Problem(
        "ex-21-6",
        "Trimming one hour",
        """
        In one hour a substation's load is <<load_mw>> MW. All of the import is priced at 20, 25, 30
        or 40 dollars/MWh, according to its tier, with edges at 10, 15 and 20 MW. A <<size_mva>> MVA
        generator can give 0.8945 MW for each MVA, at <<running_usd>> dollars/MWh. Ignore losses and
        reactive power. What should it produce?
        """,
        given={
            "load_mw": Between(20.5, 23, 0.5, book=21.5),
            "size_mva": Between(5, 11, 1, book=9),
            "running_usd": Between(31, 36, 1, book=32),
        },
        asks={
            "output_mw": Answer("best output", atol=1e-3),
            "saving_usd_per_h": "saving against buying everything",
        },
        solve=_one_hour,
        slips=[
            Slip(
                "Below the last edge within reach, the generator's energy is dearer than the "
                "import that it replaces. Stop at an edge.",
                lambda g: {"output_mw": 0.8945 * g.size_mva},
            )
        ],
        hints=[
            "Try no output, full output, and each output that brings the import just under an edge."
        ],
    ),
    Problem(
        "ex-21-7",
        "Design: supply for an island",
        """
        An island has the load `dg.made_up_load_kw(<<kwh_per_day>>)` and the weather
        `dg.made_up_weather(27, 0.6, <<wind_m_per_s>>)`. Fuel costs <<fuel_usd>> dollars/L; other
        prices are the chapter's. Choose from 0, 15, 30 or 45 kW of PV; 0, 10 or 20 kW of wind; 0,
        50, 100 or 200 kWh of battery; and a 10 kW diesel or none. At most 1 % may go unmet.

        The council would like to do without diesel. A litre gives off 2.7 kg of CO₂. What would the
        cheapest design without one cost in addition, for each tonne that it avoids?
        """,
        given={
            "kwh_per_day": OneOf(120, 110, 130),
            "wind_m_per_s": OneOf(5, 4.5, 5.5),
            "fuel_usd": Between(0.5, 0.9, 0.05, book=0.7),
        },
        accept=lambda g: _island(g)["carbon_usd_per_t"] > 10,
        asks={
            "sizes_kw": "a list of the best design's PV, wind and diesel",
            "battery_kwh": "its battery",
            "coe_usd_per_kwh": "its cost of electricity",
            "carbon_usd_per_t": "extra yearly cost of the best design with no diesel, per tonne",
        },
        solve=_island,
        hints=["`dg.rank` returns a table with the columns `cost_usd_per_yr` and `fuel_l`."],
    ),
    Problem(
        "ex-21-8",
        "Design: how dear may the generator be?",
        """
        Take the chapter's `dg.Substation()`, but with fuel at <<fuel_usd>> dollars/MWh
        (`fuel_usd_per_mwh`) and `interest` at <<interest_pct>> %. Find the best whole size. Then
        suppose that the builder's price of 318,000 dollars/MVA rises. At what price does the last
        size stop paying?
        """,
        given={
            "fuel_usd": Between(22, 36, 1, book=24),
            "interest_pct": Between(11, 18, 1, book=12),
        },
        asks={
            "size_mva": "best size at the present price",
            "npv_usd": "its net present value",
            "limit_usd_per_mva": "highest building cost at which any size pays",
        },
        solve=_break_even,
        hints=["`dg.npv_by_size` values every size. How does each value change with the price?"],
    ),
    *STUDIES,
]
