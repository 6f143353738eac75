"""The controls that an explorer can have."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any

from ps_course.errors import InputError, require_finite

_LABEL_STYLE = {"description_width": "205px"}
_LAYOUT = {"width": "440px"}
MAX_LABEL = 30  # characters that fit in that width, with the unit


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``; whole if those and ``step`` are. ``play`` animates it."""

    label: str
    low: float
    high: float
    step: float
    unit: str = ""
    _: KW_ONLY
    play: bool = False

    @property
    def description(self) -> str:
        """The label, with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def values(self) -> list[Any]:
        """Every position, from one end to the other."""
        count = round((self.high - self.low) / self.step)
        return [round(self.low + k * self.step, 12) for k in range(count + 1)]

    def require(self, name: str, value: Any) -> None:
        """Refuse a setting that this control cannot take."""
        require_finite(**{name: value})

    def widget(self, value: Any, continuous: bool) -> Any:
        """Return the ipywidgets control, set to ``value``."""
        import ipywidgets

        whole = all(isinstance(x, int) for x in (self.low, self.high, self.step))
        decimals = max(0, -int(Decimal(str(self.step)).as_tuple().exponent))
        return (ipywidgets.IntSlider if whole else ipywidgets.FloatSlider)(
            value,
            min=min(self.low, value),
            max=max(self.high, value),
            step=self.step,
            description=self.description,
            readout_format=f".{decimals}f",
            continuous_update=continuous,
            style=_LABEL_STYLE,
            layout=_LAYOUT,
        )


@dataclass(frozen=True)
class Choice:
    """One of ``options``: a list of values, or a mapping from what is shown to the value."""

    description: str
    options: Sequence[Any] | Mapping[str, Any]

    @property
    def values(self) -> list[Any]:
        """Every setting."""
        return list(self.options.values() if isinstance(self.options, Mapping) else self.options)

    def require(self, name: str, value: Any) -> None:
        """Refuse a setting that this control cannot take."""
        if value not in self.values:
            raise InputError(f"{name} must be one of {self.values}, not {value!r}.")

    def widget(self, value: Any, continuous: bool) -> Any:
        """Return the ipywidgets control, set to ``value``."""
        import ipywidgets

        return ipywidgets.Dropdown(
            options=list(zip(map(str, self.options), self.values, strict=True)),
            index=self.values.index(value),
            description=self.description,
            style=_LABEL_STYLE,
            layout=_LAYOUT,
        )


@dataclass(frozen=True)
class Toggle:
    """On or off."""

    description: str

    @property
    def values(self) -> list[Any]:
        """Every setting."""
        return [False, True]

    def require(self, name: str, value: Any) -> None:
        """Refuse a setting that this control cannot take."""
        if value not in self.values:
            raise InputError(f"{name} must be True or False, not {value!r}.")

    def widget(self, value: Any, continuous: bool) -> Any:
        """Return the ipywidgets control, set to ``value``."""
        import ipywidgets

        return ipywidgets.Checkbox(
            bool(value), description=self.description, style=_LABEL_STYLE, layout=_LAYOUT
        )


Control = Slider | Choice | Toggle
