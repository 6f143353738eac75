"""The IEEE 4-, 13- and 34-node test feeders, at 60 Hz.

The figures are those of the IEEE PES Distribution System Analysis Subcommittee: W. H. Kersting,
"Radial distribution test feeders", IEEE PES Winter Meeting 2001, pp. 908-912. As in the published
solutions, each feeder starts at an infinite bus. A load spread along a section stands at an added
bus halfway, named after the two ends, as in "632-671".
"""

from typing import Any

import numpy as np

from ps_course.feeders import _checks as checks
from ps_course.feeders._checks import Array
from ps_course.feeders.branches import CONNECTIONS, Compensator, Line, Regulator, Transformer
from ps_course.feeders.devices import Capacitor, Load, Source
from ps_course.feeders.model import Feeder

KM_PER_MILE = 1.609344
KM_PER_FOOT = 0.0003048

# Upper triangles, row by row, of R and X in ohm/mile and of B in microsiemens/mile.
# fmt: off
_CONFIGURATIONS = {
    "four-wire": ([0.4576, 0.1559, 0.1535, 0.4666, 0.1580, 0.4615],
                  [1.0780, 0.5017, 0.3849, 1.0482, 0.4236, 1.0651], [0] * 6),
    "three-wire": ([0.4013, 0.0953, 0.0953, 0.4013, 0.0953, 0.4013],
                   [1.4133, 0.8515, 0.7266, 1.4133, 0.7802, 1.4133], [0] * 6),
    "601": ([0.3465, 0.1560, 0.1580, 0.3375, 0.1535, 0.3414],
            [1.0179, 0.5017, 0.4236, 1.0478, 0.3849, 1.0348],
            [6.2998, -1.9958, -1.2595, 5.9597, -0.7417, 5.6386]),
    "602": ([0.7526, 0.1580, 0.1560, 0.7475, 0.1535, 0.7436],
            [1.1814, 0.4236, 0.5017, 1.1983, 0.3849, 1.2112],
            [5.6990, -1.0817, -1.6905, 5.1795, -0.6588, 5.4246]),
    "603": ([1.3294, 0.2066, 1.3238], [1.3471, 0.4591, 1.3569], [4.7097, -0.8999, 4.6658]),
    "604": ([1.3238, 0.2066, 1.3294], [1.3569, 0.4591, 1.3471], [4.6658, -0.8999, 4.7097]),
    "605": ([1.3292], [1.3475], [4.5193]),
    "606": ([0.7982, 0.3192, 0.2849, 0.7891, 0.3192, 0.7982],
            [0.4463, 0.0328, -0.0143, 0.4041, 0.0328, 0.4463],
            [96.8897, 0, 0, 96.8897, 0, 96.8897]),
    "607": ([1.3425], [0.5124], [88.9912]),
    "300": ([1.3368, 0.2101, 0.2130, 1.3238, 0.2066, 1.3294],
            [1.3343, 0.5779, 0.5015, 1.3569, 0.4591, 1.3471],
            [5.3350, -1.5313, -0.9943, 5.0979, -0.6212, 4.8880]),
    "301": ([1.9300, 0.2327, 0.2359, 1.9157, 0.2288, 1.9219],
            [1.4115, 0.6442, 0.5691, 1.4281, 0.5238, 1.4209],
            [5.1207, -1.4364, -0.9402, 4.9055, -0.5951, 4.7154]),
    "302": ([2.7995], [1.4855], [4.2251]),
    "303": ([2.7995], [1.4855], [4.2251]),
    "304": ([1.9217], [1.4212], [4.3637]),
}

# From, to, feet, configuration, phases.
_LINES_13 = [
    ("RG60", "632", 2000, "601", "abc"), ("632", "671", 2000, "601", "abc"),
    ("671", "680", 1000, "601", "abc"), ("632", "633", 500, "602", "abc"),
    ("632", "645", 500, "603", "bc"), ("645", "646", 300, "603", "bc"),
    ("671", "692", 0, "601", "abc"), ("692", "675", 500, "606", "abc"),
    ("671", "684", 300, "604", "ac"), ("684", "611", 300, "605", "c"),
    ("684", "652", 800, "607", "a"),
]
# Bus, connection, model, phases, kW and kvar of each leg.
_LOADS_13 = [
    ("634", "star", "P", "abc", [160, 120, 120], [110, 90, 90]),
    ("645", "star", "P", "b", [170], [125]),
    ("646", "delta", "Z", "bc", [230], [132]),
    ("652", "star", "Z", "a", [128], [86]),
    ("671", "delta", "P", "abc", [385, 385, 385], [220, 220, 220]),
    ("675", "star", "P", "abc", [485, 68, 290], [190, 60, 212]),
    ("692", "delta", "I", "ca", [170], [151]),
    ("611", "star", "I", "c", [170], [80]),
    ("632-671", "star", "P", "abc", [17, 66, 117], [10, 38, 68]),
]
_XY_13 = {
    "650": (0, 0), "RG60": (1.2, 0), "632": (2.6, 0), "671": (5, 0), "680": (7, 0),
    "633": (2.6, 1), "634": (2.6, 2), "645": (2.6, -1), "646": (2.6, -2), "692": (5, 1),
    "675": (5, 2), "684": (5, -1), "611": (5, -2), "652": (7, -1),
}

_LINES_34 = [
    ("800", "802", 2580, "300", "abc"), ("802", "806", 1730, "300", "abc"),
    ("806", "808", 32230, "300", "abc"), ("808", "810", 5804, "303", "b"),
    ("808", "812", 37500, "300", "abc"), ("812", "814", 29730, "300", "abc"),
    ("RG10", "850", 10, "301", "abc"), ("850", "816", 310, "301", "abc"),
    ("816", "818", 1710, "302", "a"), ("818", "820", 48150, "302", "a"),
    ("820", "822", 13740, "302", "a"), ("816", "824", 10210, "301", "abc"),
    ("824", "826", 3030, "303", "b"), ("824", "828", 840, "301", "abc"),
    ("828", "830", 20440, "301", "abc"), ("830", "854", 520, "301", "abc"),
    ("854", "856", 23330, "303", "b"), ("854", "852", 36830, "301", "abc"),
    ("RG11", "832", 10, "301", "abc"), ("888", "890", 10560, "300", "abc"),
    ("832", "858", 4900, "301", "abc"), ("858", "864", 1620, "302", "a"),
    ("858", "834", 5830, "301", "abc"), ("834", "842", 280, "301", "abc"),
    ("842", "844", 1350, "301", "abc"), ("844", "846", 3640, "301", "abc"),
    ("846", "848", 530, "301", "abc"), ("834", "860", 2020, "301", "abc"),
    ("860", "836", 2680, "301", "abc"), ("836", "840", 860, "301", "abc"),
    ("836", "862", 280, "301", "abc"), ("862", "838", 4860, "304", "b"),
]
_LOADS_34 = [
    ("860", "star", "P", "abc", [20, 20, 20], [16, 16, 16]),
    ("840", "star", "I", "abc", [9, 9, 9], [7, 7, 7]),
    ("844", "star", "Z", "abc", [135, 135, 135], [105, 105, 105]),
    ("848", "delta", "P", "abc", [20, 20, 20], [16, 16, 16]),
    ("890", "delta", "I", "abc", [150, 150, 150], [75, 75, 75]),
    ("830", "delta", "Z", "abc", [10, 10, 25], [5, 5, 10]),
    ("802-806", "star", "P", "bc", [30, 25], [15, 14]),
    ("808-810", "star", "I", "b", [16], [8]),
    ("818-820", "star", "Z", "a", [34], [17]),
    ("820-822", "star", "P", "a", [135], [70]),
    ("816-824", "delta", "I", "bc", [5], [2]),
    ("824-826", "star", "I", "b", [40], [20]),
    ("824-828", "star", "P", "c", [4], [2]),
    ("828-830", "star", "P", "a", [7], [3]),
    ("854-856", "star", "P", "b", [4], [2]),
    ("832-858", "delta", "Z", "abc", [7, 2, 6], [3, 1, 3]),
    ("858-864", "star", "P", "a", [2], [1]),
    ("858-834", "delta", "P", "abc", [4, 15, 13], [2, 8, 7]),
    ("834-860", "delta", "Z", "abc", [16, 20, 110], [8, 10, 55]),
    ("860-836", "delta", "P", "abc", [30, 10, 42], [15, 6, 22]),
    ("836-840", "delta", "I", "abc", [18, 22, 0], [9, 11, 0]),
    ("862-838", "star", "P", "b", [28], [14]),
    ("842-844", "star", "P", "a", [9], [5]),
    ("844-846", "star", "P", "bc", [25, 20], [12, 11]),
    ("846-848", "star", "P", "b", [23], [11]),
]
_XY_34 = {
    "800": (0, 0), "802": (1, 0), "806": (2, 0), "808": (3, 0), "810": (3, -1), "812": (4, 0),
    "814": (5, 0), "RG10": (6, 0), "850": (7, 0), "816": (8, 0), "818": (8, 1), "820": (8, 2),
    "822": (8, 3), "824": (9, 0), "826": (10, 0), "828": (9, -3), "830": (10, -3),
    "854": (11.2, -3), "856": (12.5, -3), "852": (11.2, -2), "RG11": (11.2, -1), "832": (11.2, 0),
    "888": (12.5, 0), "890": (13.7, 0), "858": (11.2, 1), "864": (11.2, 2), "834": (12.5, 1),
    "842": (12.5, 2), "844": (12.5, 3), "846": (13.7, 3), "848": (14.9, 3), "860": (13.7, 1),
    "836": (14.9, 1), "840": (16, 1), "862": (14.9, 0), "838": (14.9, -1),
}
# fmt: on


def _per_km(upper: Any) -> Array:
    n = {1: 1, 3: 2, 6: 3}[len(upper)]
    matrix = np.zeros((n, n))
    matrix[np.triu_indices(n)] = upper
    return (matrix + np.triu(matrix, 1).T) / KM_PER_MILE


_MATRICES = {
    name: (_per_km(r) + 1j * _per_km(x), _per_km(b)) for name, (r, x, b) in _CONFIGURATIONS.items()
}


def _elements(lines: list[Any], loads: list[Any]) -> list[Any]:
    elements: list[Any] = []
    loaded = {row[0] for row in loads}
    for near, far, feet, configuration, phases in lines:
        z, b = _MATRICES[configuration]
        middle = f"{near}-{far}"
        parts = [(near, middle), (middle, far)] if middle in loaded else [(near, far)]
        km = feet * KM_PER_FOOT / len(parts)
        elements += [Line(one, other, z, km, b, phases=phases) for one, other in parts]
    for bus, connection, model, phases, kw, kvar in loads:
        elements.append(Load(bus, kw, kvar, phases=phases, connection=connection, model=model))
    return elements


def ieee4(connection: str = "Yg-Yg", *, balanced: bool = True, step_up: bool = False) -> Feeder:
    """Return the 4-node feeder: 12.47 kV source, line, transformer, line and a load at bus "4".

    The bank steps down to 4.16 kV, or up to 24.9 kV, with the high side leading. The load is in
    star where the secondary is earthed and in delta elsewhere; an open bank carries less of it.
    """
    checks.one_of("ieee4", "connection", connection, CONNECTIONS)
    primary, secondary = connection.split("-")
    is_open, star = secondary == "OD", connection in ("Yg-Yg", "D-Yg")
    pf = np.array([0.9, 0.9, 0.9] if balanced else [0.85, 0.9, 0.95])
    kw = np.array([1800, 1800, 1800] if balanced else [1275, 1800, 2375]) * (
        2 / 3 if is_open else 1
    )
    wires = ["three-wire" if "D" in side else "four-wire" for side in (primary, secondary)]
    lines = [("1", "2", 2000, wires[0], "abc"), ("3", "4", 2500, wires[1], "abc")]
    load = ("4", "star" if star else "delta", "P", "abc", kw, kw * np.tan(np.arccos(pf)))
    kva, kv, shift = 4000 if is_open else 6000, 24.9 if step_up else 4.16, 30 if step_up else -30
    bank = Transformer("2", "3", kva, 12.47, kv, 0.01 + 0.06j, connection, shift_deg=shift)
    xy = {str(k + 1): (2.0 * k, 0.0) for k in range(4)}
    elements = [*_elements(lines, [load]), bank]
    return Feeder(Source("1", 12.47), elements, name="IEEE 4-node feeder", xy=xy)


def ieee13() -> Feeder:
    """Return the 13-node feeder at its published taps: 4.16 kV, short and heavily unbalanced."""
    elements = [
        Regulator("650", "RG60", (10, 8, 11), Compensator(122, 2, 20, 700, 3 + 9j)),
        *_elements(_LINES_13, _LOADS_13),
        Transformer("633", "634", 500, 4.16, 0.48, 0.011 + 0.02j),
        Capacitor("675", 600),
        Capacitor("611", 100, phases="c"),
    ]
    return Feeder(Source("650", 4.16), elements, name="IEEE 13-node feeder", xy=_XY_13)


def ieee34() -> Feeder:
    """Return the 34-node feeder at its published taps: 24.9 kV, rural and 59 km long."""
    elements = [
        Regulator("814", "RG10", (12, 5, 5), Compensator(122, 2, 120, 100, 2.7 + 1.6j)),
        Regulator("852", "RG11", (13, 11, 12), Compensator(124, 2, 120, 100, 2.5 + 1.5j)),
        *_elements(_LINES_34, _LOADS_34),
        Transformer("832", "888", 500, 24.9, 4.16, 0.019 + 0.0408j),
        Capacitor("844", 300),
        Capacitor("848", 450),
    ]
    return Feeder(Source("800", 24.9, 1.05), elements, name="IEEE 34-node feeder", xy=_XY_34)
