"""What the mixins use of the thermo classes that they are put in front of.

Only the type checker sees these protocols. As real bases, their empty methods would hide thermo's.
"""

from typing import TYPE_CHECKING, ClassVar, Protocol

from ..equations.elementwise import Range
from ..properties.facts import ThermoObject

if TYPE_CHECKING:

    class PureObject(Protocol):
        """A `TDependentProperty`."""

        CASRN: str
        method: str | None
        _method: str | None
        _method_P: str | None
        T_limits: dict[str, Range]

        def calculate(self, T: float, method: str) -> float: ...
        def calculate_derivative(self, T: float, method: str, order: int = 1) -> float: ...
        def extrapolate(self, T: float, method: str, in_range: str = "error") -> float: ...
        def extrapolate_derivative(self, T: float, method: str, order: int, in_range: str = "error") -> float: ...
        def valid_methods(self, T: float | None = None) -> list[str]: ...
        def test_method_validity(self, T: float, method: str) -> bool: ...
        def T_dependent_property(self, T: float) -> float | None: ...
        def TP_dependent_property(self, T: float, P: float) -> float | None: ...
        def __call__(self, T: float, P: float | None) -> float | None: ...

    class MixtureObject(Protocol):
        """A `MixtureProperty`."""

        CASs: list[str]
        MWs: list[float]
        all_methods: set[str]
        _method: str | None
        _correct_pressure_pure: bool
        TP_zs_ws_cached: list[object]

        def calculate(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> float: ...
        def calculate_derivative_T(
            self, T: float, P: float, zs: list[float], ws: list[float], method: str, order: int = 1
        ) -> float: ...
        def calculate_derivative_P(
            self, P: float, T: float, zs: list[float], ws: list[float], method: str, order: int = 1
        ) -> float: ...
        def test_method_validity(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> bool: ...
        def mixture_property(
            self, T: float, P: float, zs: list[float] | None = None, ws: list[float] | None = None
        ) -> float | None: ...
        def _custom_as_json(self, d: dict[str, object], cache: object) -> None: ...

    class LiquidPhase(Protocol):
        """A `GibbsExcessLiquid`, or in part a `CEOSLiquid`."""

        T: float
        P: float
        zs: list[float]
        use_eos_volume: bool
        obj_references: ClassVar[tuple[str, ...]]

        def ws(self) -> list[float]: ...
        def V(self) -> float: ...
        def dV_dT(self) -> float: ...
        def d2V_dT2(self) -> float: ...
        def transfer_data(self, new: ThermoObject, zs: list[float], T: float, T_equal: bool) -> ThermoObject: ...

else:

    class _Unseen:
        __slots__ = ()

    PureObject = MixtureObject = LiquidPhase = _Unseen
