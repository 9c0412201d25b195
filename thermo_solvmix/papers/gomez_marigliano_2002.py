"""Formamide + methanol, ethanol or 1-propanol: density, viscosity and excess volume from 25 to 50 °C.

Gómez Marigliano and Sólimo, J. Chem. Eng. Data 2002, doi:10.1021/je010239a.
`x1` is the mole fraction of formamide, and `alcohol` the other component's CAS number.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from ..equations.elementwise import Values, exp, polynomial
from ..packs.entries import Equation, Measurement, Pack, Sample

METHOD = "GOMEZ_MARIGLIANO_2002"
SOURCE = "Gómez Marigliano and Sólimo 2002, doi:10.1021/je010239a"
FORMAMIDE = "75-12-7"
METHANOL = "67-56-1"
ETHANOL = "64-17-5"
PROPANOL = "71-23-8"

# fmt: off
TABLE_2_CELSIUS = (25, 30, 35, 40, 45, 50)
# x1, six densities (kg/m³), six viscosities (mPa·s). Pure ethanol at 25 °C is Table 1's 785.25.
TABLE_2 = {
    METHANOL: (
        (0.0000, 786.6, 781.9, 777.2, 772.5, 767.5, 762.7, 0.55, 0.50, 0.46, 0.44, 0.41, 0.40),
        (0.0714, 814.8, 810.2, 806.4, 801.8, 796.9, 792.2, 0.63, 0.55, 0.51, 0.48, 0.46, 0.42),
        (0.1586, 847.7, 843.7, 839.1, 834.6, 830.0, 825.4, 0.74, 0.63, 0.59, 0.54, 0.51, 0.47),
        (0.2422, 878.6, 874.3, 869.8, 865.7, 860.7, 856.2, 0.86, 0.74, 0.68, 0.63, 0.58, 0.54),
        (0.3200, 906.8, 902.6, 898.2, 893.8, 889.2, 884.8, 0.99, 0.85, 0.78, 0.72, 0.67, 0.60),
        (0.3836, 929.4, 926.1, 921.8, 917.4, 912.9, 908.7, 1.12, 0.95, 0.87, 0.80, 0.73, 0.66),
        (0.5273, 979.1, 974.7, 970.5, 966.2, 961.7, 957.4, 1.45, 1.2, 1.10, 1.02, 0.92, 0.80),
        (0.5975, 1002.7, 997.9, 993.7, 989.5, 985.0, 980.8, 1.65, 1.4, 1.2, 1.1, 1.01, 0.86),
        (0.6822, 1030.5, 1026.4, 1022.2, 1018.0, 1013.5, 1009.4, 1.93, 1.6, 1.4, 1.3, 1.1, 0.96),
        (0.7619, 1056.1, 1051.8, 1047.6, 1043.4, 1038.9, 1034.7, 2.22, 1.8, 1.6, 1.4, 1.3, 1.07),
        (0.8279, 1076.9, 1071.9, 1067.6, 1063.5, 1059.1, 1054.9, 2.49, 2.0, 1.8, 1.6, 1.4, 1.2),
        (0.9170, 1104.3, 1099.5, 1095.3, 1091.1, 1086.7, 1082.5, 2.90, 2.3, 2.1, 1.9, 1.6, 1.3),
        (1.0000, 1129.7, 1124.7, 1120.5, 1116.4, 1111.9, 1107.8, 3.33, 2.8, 2.5, 2.2, 2.0, 1.6),
    ),
    ETHANOL: (
        (0.0000, 785.25, 780.8, 776.5, 772.2, 767.6, 763.2, 1.09, 0.95, 0.87, 0.79, 0.72, 0.63),
        (0.0716, 804.2, 799.5, 795.2, 790.8, 786.3, 781.9, 1.16, 0.97, 0.89, 0.80, 0.73, 0.64),
        (0.1365, 821.2, 817.0, 812.7, 808.5, 803.9, 799.6, 1.24, 1.03, 0.93, 0.85, 0.77, 0.68),
        (0.2357, 848.8, 845.1, 840.8, 836.5, 832.0, 827.6, 1.40, 1.1, 1.05, 0.95, 0.86, 0.75),
        (0.3142, 872.1, 868.5, 864.2, 859.9, 855.4, 851.2, 1.54, 1.3, 1.1, 1.04, 0.94, 0.83),
        (0.3842, 893.9, 891.0, 886.8, 882.5, 878.1, 873.7, 1.69, 1.4, 1.2, 1.1, 1.02, 0.89),
        (0.4597, 918.5, 914.8, 910.6, 906.4, 902.0, 897.7, 1.86, 1.5, 1.3, 1.2, 1.10, 0.93),
        (0.5389, 945.6, 941.4, 937.3, 933.1, 928.7, 924.5, 2.05, 1.6, 1.5, 1.3, 1.2, 0.98),
        (0.6090, 970.7, 966.2, 962.0, 957.9, 953.5, 949.4, 2.23, 1.8, 1.5, 1.4, 1.2, 1.04),
        (0.6872, 999.8, 995.8, 991.6, 987.5, 983.1, 978.9, 2.44, 1.9, 1.7, 1.5, 1.3, 1.1),
        (0.7741, 1033.6, 1028.8, 1024.7, 1020.6, 1016.2, 1012.0, 2.68, 2.1, 1.8, 1.7, 1.5, 1.2),
        (0.7928, 1041.1, 1036.1, 1031.9, 1027.9, 1023.4, 1019.3, 2.73, 2.2, 1.9, 1.7, 1.5, 1.2),
        (0.9260, 1096.4, 1091.8, 1087.6, 1083.5, 1078.9, 1074.6, 3.11, 2.6, 2.3, 2.0, 1.8, 1.5),
        (1.0000, 1129.7, 1124.7, 1120.5, 1116.4, 1111.9, 1107.8, 3.34, 2.8, 2.5, 2.2, 2.0, 1.6),
    ),
    PROPANOL: (
        (0.0000, 799.5, 795.6, 791.5, 787.5, 783.2, 779.0, 1.95, 1.6, 1.4, 1.3, 1.1, 0.92),
        (0.0961, 817.8, 813.6, 809.5, 805.4, 801.1, 796.9, 1.98, 1.6, 1.4, 1.3, 1.1, 0.92),
        (0.1755, 834.3, 829.9, 825.7, 821.7, 817.3, 813.2, 2.07, 1.7, 1.5, 1.3, 1.1, 0.95),
        (0.2494, 850.7, 846.6, 842.4, 838.4, 834.0, 829.8, 2.19, 1.8, 1.5, 1.4, 1.2, 1.00),
        (0.3192, 867.4, 863.3, 859.2, 855.1, 850.8, 846.7, 2.33, 1.9, 1.6, 1.5, 1.3, 1.05),
        (0.3902, 885.6, 881.7, 877.6, 873.6, 869.2, 865.1, 2.48, 2.0, 1.7, 1.6, 1.4, 1.1),
        (0.4629, 906.0, 902.5, 898.4, 894.3, 890.0, 885.9, 2.64, 2.1, 1.8, 1.7, 1.5, 1.2),
        (0.5342, 927.7, 924.0, 919.9, 915.9, 911.6, 907.4, 2.80, 2.2, 1.9, 1.7, 1.5, 1.3),
        (0.6140, 954.4, 950.4, 946.3, 942.2, 938.0, 933.8, 2.96, 2.4, 2.1, 1.9, 1.6, 1.3),
        (0.6891, 982.2, 977.8, 973.7, 969.8, 965.5, 961.4, 3.10, 2.6, 2.2, 2.0, 1.7, 1.4),
        (0.7654, 1013.2, 1008.4, 1004.3, 1000.3, 996.0, 991.9, 3.21, 2.7, 2.3, 2.1, 1.8, 1.5),
        (0.8114, 1033.3, 1028.1, 1024.3, 1020.0, 1015.8, 1011.6, 3.27, 2.7, 2.4, 2.1, 1.9, 1.5),
        (0.9210, 1086.3, 1081.3, 1077.2, 1073.1, 1068.8, 1064.6, 3.34, 2.8, 2.5, 2.2, 1.9, 1.6),
        (1.0000, 1129.7, 1124.7, 1120.5, 1116.4, 1111.9, 1107.8, 3.34, 2.8, 2.5, 2.2, 2.0, 1.6),
    ),
}
_DENSITY = {  # polynomials in x1: the intercept, and the slope in °C
    METHANOL: ((811.1, 382.3, -43.0), (-0.96, 0.5, -0.8, 0.4)),
    ETHANOL: ((808.8, 237.0, 104.6), (-0.91, 0.44, -0.8, 0.41)),
    PROPANOL: ((819.45, 195.6, 29.1, 106.2), (-0.80, -0.57, 2.5, -3.69, 1.7)),
}
_EXCESS_VOLUME = {  # for each power of 1 − 2 x1: the intercept, and the slope in °C
    METHANOL: ((-18e-7, -20e-9), (-5e-7, -1e-9), (0.0, -9e-9)),
    ETHANOL: ((-14e-7, -14e-9),),
    PROPANOL: ((-66e-8, -9e-9), (24e-8, 7e-9)),
}
# fmt: on


def _check(alcohol: str) -> None:
    if alcohol not in TABLE_2:
        raise ValueError(f"{METHOD} covers formamide with {', '.join(TABLE_2)}, not with {alcohol!r}")


def density(T: Values, x1: Values, alcohol: str) -> Values:
    """ρ = a(x1) + b(x1) t in kg/m³ (eq. 9, 13, 17).

    Args:
        T: Temperature, K, from 298 to 323.
        x1: Mole fraction of formamide.
        alcohol: The CAS number of methanol, ethanol or 1-propanol.

    Examples:
        >>> round(density(303.15, 0.5273, METHANOL))
        975
    """
    _check(alcohol)
    intercept, slope = _DENSITY[alcohol]
    return polynomial(intercept, x1) + polynomial(slope, x1) * (T - 273.15)


def viscosity(T: Values, x1: Values, alcohol: str) -> Values:
    """η = a(x1) exp(b(x1)/T) in Pa·s, as printed (eq. 10, 14, 18). Its rounding costs up to 49 %.

    Args:
        T: Temperature, K, from 298 to 323.
        x1: Mole fraction of formamide.
        alcohol: The CAS number of methanol, ethanol or 1-propanol.

    Examples:
        >>> round(1e3 * viscosity(298.15, 0.0, PROPANOL))
        2
    """
    _check(alcohol)
    if alcohol == METHANOL:
        a, b = 0.006 * exp(-x1 / 0.325), 1400.0 + 1400.0 * x1
    elif alcohol == ETHANOL:
        a = polynomial((0.00106, -0.00257, 0.00179), x1)
        b = polynomial((2000.0, 2100.0, -1300.0), x1)
    else:
        a, b = 0.00012 + 0.00016 * x1, 2900.0 - 100.0 * x1
    return 1e-3 * a * exp(b / T)


def _expansion(T: Values, x1: Values, coefficients: Iterable[Sequence[float]]) -> Values:
    """x1 x2 Σ_k (a_k + b_k t) (1 − 2 x1)^k with t in °C, from the rows (a_k, b_k) (eq. 7)."""
    return x1 * (1.0 - x1) * polynomial([polynomial(row, T - 273.15) for row in coefficients], 1.0 - 2.0 * x1)


def excess_volume(T: Values, x1: Values, alcohol: str) -> Values:
    """Vᴱ = x1 x2 Σ (a_k + b_k t) (1 − 2 x1)^k in m³/mol (eq. 11, 15, 19, which Table 3 labels Δη).

    Args:
        T: Temperature, K, from 298 to 323.
        x1: Mole fraction of formamide.
        alcohol: The CAS number of methanol, ethanol or 1-propanol.

    Examples:
        >>> round(1e6 * excess_volume(303.15, 0.5, ETHANOL), 3)
        -0.455
    """
    _check(alcohol)
    return _expansion(T, x1, _EXCESS_VOLUME[alcohol])


@cache
def _deviation_coefficients(alcohol: str) -> list[list[float]]:
    """The rows (a_k, b_k) of eq. 7 for Δη in Pa·s, by least squares on Table 2. The paper's own are missing."""
    table = np.array(TABLE_2[alcohol])
    x1 = table[:, :1]
    mus = 1e-3 * table[:, 7:]
    deviations = mus - mus[-1] ** x1 * mus[0] ** (1.0 - x1)
    T = np.array(TABLE_2_CELSIUS) + 273.15
    design = np.array([np.ravel(_expansion(T, x1, unit.reshape(3, 2))) for unit in np.eye(6)]).T
    return np.linalg.lstsq(design, deviations.ravel(), rcond=None)[0].reshape(3, 2).tolist()


def viscosity_deviation(T: Values, x1: Values, alcohol: str) -> Values:
    """Δη = η − exp(Σ x ln η_i) in Pa·s (eq. 4): eq. 7 with three terms linear in t, refitted to Table 2.

    Args:
        T: Temperature, K, from 298 to 323.
        x1: Mole fraction of formamide.
        alcohol: The CAS number of methanol, ethanol or 1-propanol.

    Examples:
        >>> 0.0 < viscosity_deviation(298.15, 0.5, METHANOL) < 1e-4
        True
    """
    _check(alcohol)
    return _expansion(T, x1, _deviation_coefficients(alcohol))


def _equation(function: Callable[[Values, Values, str], Values], alcohol: str, error: float) -> Equation:
    """One of this module's functions as a pack's equation, with its relative 95 % error, a round value."""

    def evaluate(sample: Sample) -> Values:
        return function(sample.T, sample.zs.get(FORMAMIDE, 0.0), alcohol)

    return Equation(METHOD, function.__name__, (FORMAMIDE, alcohol), evaluate, (298.15, 323.15), error, (SOURCE,))


def _measurements() -> list[Measurement]:
    """The densities and viscosities of Table 2, for the bank."""
    return [
        Measurement(prop, (FORMAMIDE, alcohol), row[0], t + 273.15, unit * value, SOURCE)
        for alcohol, rows in TABLE_2.items()
        for row in rows
        for prop, unit, values in (("density", 1.0, row[1:7]), ("viscosity", 1e-3, row[7:]))
        for t, value in zip(TABLE_2_CELSIUS, values)
    ]


PACK = Pack(
    METHOD,
    equations=[
        _equation(function, alcohol, error)
        for alcohol in TABLE_2
        for function, error in ((density, 0.001), (viscosity, 0.4), (excess_volume, 0.1))
    ],
    measurements=_measurements,
)
