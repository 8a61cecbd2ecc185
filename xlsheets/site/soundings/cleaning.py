"""From a record to a sounding in m and MPa, with an account of all that was assumed or left out."""

import re
from dataclasses import dataclass

import numpy as np

from xlsheets.arrays import Array, Mask
from xlsheets.errors import InputError
from xlsheets.quantities import quoted
from xlsheets.site.soundings.record import Channel, Hints, Record
from xlsheets.units import LENGTH, STRESS, UNITS, find_unit, symbols_of, unit_of_level

_MOST_QC, _LEAST_QC, _MOST_DEPTH = 150.0, -1.0, 500.0
_GAP = 0.5


@dataclass(frozen=True)
class Sounding:
    """In order of depth. `fs` and `u2` are NaN where they were not measured."""

    name: str
    kind: str
    depth: Array
    qc: Array
    fs: Array
    u2: Array
    read: list[str]
    assumed: list[str]
    left_out: list[str]

    @property
    def gaps(self) -> list[tuple[float, float]]:
        steps = np.diff(self.depth)
        wide = np.flatnonzero(steps > max(_GAP, 3 * np.median(steps if steps.size else 0)))
        return [(float(self.depth[i]), float(self.depth[i + 1])) for i in wide]

    @property
    def account(self) -> list[tuple[str, str]]:
        """What was read, assumed and left out, as labelled lines."""
        gaps = ", ".join(f"{top:g}–{bottom:g}" for top, bottom in self.gaps[:8]) + " …" * (len(self.gaps) > 8)
        return [
            ("Sounding", f"{quoted(self.name)} ({self.kind})" if self.name else self.kind),
            ("Readings", f"{len(self.depth)}, from {self.depth[0]:g} to {self.depth[-1]:g} m"),
            ("qc", f"mean {self.qc.mean():.4g} MPa, from {self.qc.min():.4g} to {self.qc.max():.4g}"),
            *[("Gaps (m)", gaps)] * bool(gaps),
            *(("Read", line) for line in self.read),
            *(("Assumed", line) for line in self.assumed),
            *(("Left out", line) for line in self.left_out),
        ]


def clean(record: Record, hints: Hints) -> Sounding:
    assumed, left_out, channels = list(record.assumed), list(record.left_out), record.channels
    raw = {key: _without_voids(channel, left_out) for key, channel in channels.items()}
    has_both = np.isfinite(raw["depth"]) & np.isfinite(raw["qc"])
    if not has_both.any():
        raise InputError("no row has both a depth and a cone resistance")
    left_out += [f"rows that lack a depth or a qc: {(~has_both).sum()}"] * (not has_both.all())
    raw = {key: values[has_both] for key, values in raw.items() if np.isfinite(values[has_both]).any()}

    units = {key: _stated_unit(key, channels[key], hints) for key in raw}
    units["qc"] = units["qc"] or _qc_unit(raw["qc"], assumed)
    units["depth"] = units["depth"] or _depth_unit(raw["depth"], units["qc"], assumed)
    depth, qc = _downward(raw["depth"], assumed) * UNITS[units["depth"]].size, raw["qc"] * _to_mpa(units["qc"])
    if "fs" in raw and not units["fs"]:
        units["fs"] = _fs_unit(raw["fs"], qc, assumed)
    others = {key: np.full(len(qc), np.nan) for key in ("fs", "u2")}
    for key in set(others) & set(raw):
        others[key] = raw[key] * _to_mpa(units[key])
    left_out += [
        f"{key}, whose unit is not known" + "; give --fs-unit" * (key == "fs") for key in raw if not units[key]
    ]

    possible = _possible(depth, qc, units, left_out) & _in_the_ground(depth, record.excavated, left_out)
    order = np.flatnonzero(possible)[np.argsort(depth[possible], kind="stable")]
    assumed += ["the rows were put in order of depth"] * bool((np.diff(order) < 0).any())
    read = [f"{key} from {quoted(channels[key].title)}, in {unit}" for key, unit in units.items() if unit]
    read += ["no sleeve friction"] * ("fs" not in raw)
    depth, qc, fs, u2 = (np.round(values[order], 9) + 0.0 for values in (depth, qc, others["fs"], others["u2"]))
    return Sounding(record.name, record.kind, depth, qc, fs, u2, read, assumed, left_out)


def _without_voids(channel: Channel, left_out: list[str]) -> Array:
    """Markers such as −999 and 9999. A positive one may be a real reading, so it must also stand out."""
    values = np.where(np.abs(channel.values) < 1e20, channel.values, np.nan)
    large = np.unique(values[np.abs(values) >= 99]).tolist()
    markers = [v for v in large if re.fullmatch(r"-?(9{2,}\.(0|9+|25)|3276[78]\.0|8{4,}\.0|7{4,}\.0)", repr(v))]
    suspect = np.isin(values, markers)
    sound = np.flatnonzero(np.isfinite(values) & ~suspect)
    if suspect.any():
        nearby = np.interp(np.arange(len(values)), sound, values[sound]) if sound.size else np.zeros(len(values))
        void = suspect & (np.abs(values - nearby) > 0.3 * np.abs(values))
        if void.any():
            listed = ", ".join(f"{value:g}" for value in np.unique(values[void]))
            left_out.append(f"void markers ({listed}) in {quoted(channel.title)}: {void.sum()}")
        values[void] = np.nan
    return values


def _stated_unit(key: str, channel: Channel, hints: Hints) -> str:
    """Empty where none is stated."""
    kind, hint = LENGTH if key == "depth" else STRESS, getattr(hints, f"{key}_unit", None)
    written = hint or channel.unit
    unit = find_unit(written, kind)
    if unit and unit.kind == kind:
        return unit.symbol
    if key == "depth" and unit_of_level(written):
        raise InputError(f"{quoted(channel.title)} holds levels; choose a column of depth with --depth-column")
    if hint or (written and key in ("depth", "qc")):
        raise InputError(
            f"{quoted(written)} is not a known unit of {key}; give --{key}-unit, one of {symbols_of(kind)}"
        )
    return ""


def _to_mpa(symbol: str) -> float:
    return UNITS[symbol].factor_to("MPa") if symbol else np.nan


def _in_the_ground(depth: Array, excavated: float, left_out: list[str]) -> Mask:
    """Above a depth that was dug out first, the cone was in air or backfill."""
    is_below = depth >= excavated - 1e-6
    if not is_below.any():
        raise InputError(f"every reading lies above the pre-excavated depth of {excavated:g} m that it declares")
    left_out += [f"rows above the pre-excavated depth of {excavated:g} m: {(~is_below).sum()}"] * (not is_below.all())
    return is_below


def _qc_unit(qc: Array, assumed: list[str]) -> str:
    high = float(np.quantile(qc, 0.98))
    if 80 < high < 1000 or high > 1000 * _MOST_QC:
        raise InputError(f"qc has no unit, and values up to {high:g} could be in kPa, tsf or others; give --qc-unit")
    unit = "MPa" if high <= 80 else "kPa"
    assumed.append(f"qc has no unit; {unit} was taken from its size (--qc-unit settles it)")
    return unit


def _depth_unit(depth: Array, qc_unit: str, assumed: list[str]) -> str:
    deepest = float(np.abs(depth).max())
    if deepest > 80 or qc_unit in ("tsf", "ksf", "psf", "psi", "ksi"):
        raise InputError(f"depth has no unit, and {deepest:g} could be in m, ft or cm; give --depth-unit")
    assumed.append("depth has no unit; m was taken (--depth-unit settles it)")
    return "m"


def _fs_unit(fs: Array, qc: Array, assumed: list[str]) -> str:
    ratio = np.nanmean(fs) / max(float(qc.mean()), 1e-9)
    unit = next((unit for unit in ("MPa", "kPa") if 0.001 < ratio * _to_mpa(unit) < 0.15), "")
    assumed += [f"fs has no unit; {unit} was taken from the friction ratio (--fs-unit settles it)"] * bool(unit)
    return unit


def _downward(depth: Array, assumed: list[str]) -> Array:
    if depth.min() >= 0:
        return depth
    if depth.max() > 0:
        raise InputError(
            f"its depths run from {depth.min():g} to {depth.max():g}, like levels; choose a column of depth below "
            "the ground with --depth-column"
        )
    assumed.append("the depths are negative, and were taken as downward")
    return -depth


def _possible(depth: Array, qc: Array, units: dict[str, str], left_out: list[str]) -> Mask:
    tests = {"qc": (qc >= _LEAST_QC) & (qc <= _MOST_QC), "depth": depth <= _MOST_DEPTH}
    for key, holds in tests.items():
        if holds.mean() < 0.8:
            raise InputError(f"in {units[key]}, {(~holds).sum()} values of {key} are impossible; give --{key}-unit")
        left_out += [f"rows with an impossible {key}: {(~holds).sum()}"] * (not holds.all())
    if np.quantile(qc, 0.98) < 0.08 and len(qc) > 20:
        raise InputError(f"in {units['qc']}, qc stays below 0.08 MPa, which no ground does; give --qc-unit")
    return np.asarray(tests["qc"] & tests["depth"])
