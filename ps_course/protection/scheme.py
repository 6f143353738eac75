"""Fuses, reclosers and relays, and their places on a radial feeder."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ps_course.errors import InputError, did_you_mean, require_non_negative, require_positive
from ps_course.feeders import Feeder, Line, split
from ps_course.feeders._checks import changed, instance, listed
from ps_course.protection.curves import Curve
from ps_course.protection.equivalent import Thevenin, thevenin
from ps_course.protection.feeder_faults import FeederFault


@dataclass(frozen=True)
class Device:
    """A device at ``bus``, on the line ``towards`` a bus further from the source.

    It answers to the largest phase current, in either direction, and opens every phase.
    """

    name: str
    bus: str
    towards: str

    def __post_init__(self) -> None:
        for word in ("name", "bus", "towards"):
            object.__setattr__(self, word, str(getattr(self, word)))
        for word, curve in self.curves.items():
            if not isinstance(curve, Curve):
                raise InputError(f"{self.name}: its {word} curve must be a Curve, not {curve!r}.")

    @property
    def curves(self) -> dict[str, Curve]:
        """Its curves by name: the first to act, then the one that ends a lasting fault."""
        raise NotImplementedError


@dataclass(frozen=True)
class Fuse(Device):
    """A fuse link. Past its ``melting`` curve it is spent; by ``clearing`` the arc is out."""

    melting: Curve
    clearing: Curve

    def __post_init__(self) -> None:
        super().__post_init__()
        i_a = 5 * max(self.melting.pickup_a, self.clearing.pickup_a)
        if self.clearing.time_s(i_a) < self.melting.time_s(i_a):
            raise InputError(f"{self.name}: it would clear before it melts. Swap the two curves.")

    @property
    def curves(self) -> dict[str, Curve]:
        """The curves "melting" and "clearing"."""
        return {"melting": self.melting, "clearing": self.clearing}


@dataclass(frozen=True)
class Recloser(Device):
    """Trips on the ``fast`` or ``slow`` curve for each F or S of ``shots``, then locks out."""

    fast: Curve
    slow: Curve
    _: KW_ONLY
    shots: str = "FFSS"
    dead_s: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(dead_s=self.dead_s)
        if not (isinstance(self.shots, str) and self.shots) or self.shots.lstrip("F").lstrip("S"):
            raise InputError(f"{self.name}: shots are Fs and then Ss, not {self.shots!r}.")

    @property
    def curves(self) -> dict[str, Curve]:
        """Those of the curves "fast" and "slow" that its shots use."""
        both = {"fast": self.fast, "slow": self.slow}
        return {word: curve for word, curve in both.items() if word[0].upper() in str(self.shots)}


@dataclass(frozen=True)
class Relay(Device):
    """An overcurrent relay and its breaker, which trips once. The curve includes its opening."""

    curve: Curve

    @property
    def curves(self) -> dict[str, Curve]:
        """Its one curve, named "trip"."""
        return {"trip": self.curve}


@dataclass(frozen=True, eq=False, repr=False)
class Scheme:
    """A radial feeder with its devices, and the margins that they are to keep.

    ``wired`` is the feeder with a new bus, named after each device, on that device's load side:
    the place of the heaviest fault that it must clear. A fuse may use ``melting_share`` of its
    melting time while another device acts, and a relay waits ``interval_s`` for the one it backs.
    """

    feeder: Feeder
    devices: Sequence[Device]
    _: KW_ONLY
    melting_share: float = 1.0
    interval_s: float = 0.2
    wired: Feeder = field(init=False)
    switches: dict[str, Line] = field(init=False)

    def __post_init__(self) -> None:
        instance("feeder", self.feeder, Feeder)
        require_positive(melting_share=self.melting_share)
        require_non_negative(interval_s=self.interval_s)
        if self.melting_share > 1:
            raise InputError(f"melting_share is at most 1, not {self.melting_share}.")
        object.__setattr__(self, "devices", tuple(listed(self.devices)))
        wired, switches = self.feeder, {}
        for device in self.devices:
            line = _line_of(device, self.feeder, wired)
            switches[device.name], rest = split(line, device.name, 0)
            wired = wired.replacing(self._as_entered(device), switches[device.name], rest)
        object.__setattr__(self, "wired", wired)
        object.__setattr__(self, "switches", switches)

    def __repr__(self) -> str:
        return f"<{self.feeder.name} with {', '.join(device.name for device in self.devices)}>"

    def device(self, name: str) -> Any:
        """Return the device of this name."""
        for device in self.devices:
            if device.name == name:
                return device
        raise InputError(f"There is no device {name!r}. {did_you_mean(name, self.switches)}")

    def changing(self, name: str, **changes: Any) -> "Scheme":
        """Return a copy in which one device has other settings."""
        new = changed(name, self.device(name), changes)
        return replace(self, devices=[new if d.name == name else d for d in self.devices])

    def above(self, bus: object) -> list[Device]:
        """Return the devices between a bus and the source, the nearest first."""
        return [self.device(name) for name in self.wired.path(bus)[::-1] if name in self.switches]

    def currents_a(self, fault: FeederFault) -> dict[str, float]:
        """Return the RMS amperes that each device sees in a fault on the ``wired`` feeder."""
        if fault.before.network.nodes != self.thevenin.network.nodes:
            raise InputError("This fault is on another feeder. Study the scheme's wired feeder.")
        largest = abs(self._sensing @ fault.v).reshape(-1, 3).max(axis=1).tolist()
        return {
            name: 0.0 if switch in fault.before.opened else i_a
            for (name, switch), i_a in zip(self.switches.items(), largest, strict=True)
        }

    @cached_property
    def thevenin(self) -> Thevenin:
        """The ``wired`` feeder, ready for the classical fault study."""
        return thevenin(self.wired)

    @cached_property
    def _sensing(self) -> Any:
        """The matrix from node voltages to three phase currents for each device."""
        network = self.thevenin.network
        rows = np.zeros((3 * len(self.switches), len(network.nodes)), complex)
        for k, switch in enumerate(self.switches.values()):
            nodes, y_s = network.series[switch]
            rows[3 * k : 3 * k + len(switch.phases), nodes] = y_s[: len(switch.phases)]
        return rows

    def _as_entered(self, device: Device) -> Any:
        return self.feeder.between(device.bus, device.towards)[0]


def _line_of(device: Device, feeder: Feeder, wired: Feeder) -> Line:
    """Return the device's line, turned to start at the device."""
    if not isinstance(device, Fuse | Recloser | Relay):
        raise InputError(f"{device!r} is not a Fuse, a Recloser or a Relay.")
    if device.name in wired.buses:
        raise InputError(f"The name {device.name!r} is taken by a bus or by another device.")
    line, *others = feeder.between(device.bus, device.towards)
    if others or not isinstance(line, Line):
        raise InputError(f"{device.name} must sit on a single line, which {line} is not.")
    if feeder.bus(device.towards).parent != device.bus:
        raise InputError(f"{device.name}: bus {device.bus} must be the end nearer the source.")
    if line not in wired.elements:
        raise InputError(f"{device.name}: {line} already has a device. Split the line for two.")
    return replace(line, from_bus=device.bus, to_bus=device.towards)
