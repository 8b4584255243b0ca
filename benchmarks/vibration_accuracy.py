"""Each spectral method's life over that of rainflow counting, on long Gaussian signals drawn from the same spectrum.

Above 1 is unsafe. Each signal has about 200,000 peaks, and 25 samples in a period of its highest frequency.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

import fatigue_core as fc
from fatigue_core.loads.cycles import rainflow

SLOPES, HIGHEST, RATE, SAMPLES, SIGNALS = (3, 6, 10), 1000.0, 25_000.0, 2**22, 4
Level = Callable[[np.ndarray], np.ndarray]


def band(low: float, high: float, variance: float = 1.0) -> Level:
    return lambda hz: variance / (high - low) * ((hz >= low) & (hz <= high))


def resonance(natural: float, damping: float, variance: float = 1.0) -> Level:
    height = 4 * damping * variance / (np.pi * natural)
    return lambda hz: height / ((1 - (hz / natural) ** 2) ** 2 + (2 * damping * hz / natural) ** 2)


SPECTRA = {
    "One resonance": [resonance(500, 0.02)],
    "Flat, 20 to 1000 Hz": [band(20, 1000)],
    "Three resonances": [resonance(50, 0.03), resonance(250, 0.02, 0.4), resonance(800, 0.01, 0.2)],
    "Two equal bands, 1 : 15": [band(54, 66), band(850, 950)],
    "A slow band with 5 % ripple": [band(54, 66), band(850, 950, 0.05)],
    "A slow band with 0.2 % ripple": [band(54, 66), band(850, 950, 0.002)],
}


def counted_amplitudes(hz: np.ndarray, psd: np.ndarray) -> np.ndarray:
    random = np.random.default_rng(0)
    lines = np.sqrt(psd * hz[1] / 2) * SAMPLES
    signals = (np.fft.irfft(lines * np.exp(2j * np.pi * random.random(len(hz)))) for _ in range(SIGNALS))
    return np.concatenate([rainflow(signal, backend="numpy").amplitude for signal in signals])


def main() -> None:
    print(f"| Spectrum | Irregularity | Slope | {' | '.join(fc.vibration.METHODS)} |\n|---|{'--:|' * 7}")
    hz = np.fft.rfftfreq(SAMPLES, 1 / RATE)
    loaded = hz <= HIGHEST
    for name, parts in SPECTRA.items():
        psd = sum(part(hz) for part in parts) * loaded
        amplitudes = counted_amplitudes(hz, psd)
        irregularity = psd @ hz**2 / np.sqrt(psd.sum() * (psd @ hz**4))
        for slope in SLOPES:
            material = fc.Material.from_dict({"unit": "MPa", "axial": {"amplitude": 1, "cycles": 1e9, "slope": slope}})
            counted = SIGNALS * SAMPLES / RATE * 1e9 / (amplitudes**slope).sum()
            ratios = []
            for method in fc.vibration.METHODS:
                try:
                    ratios.append(f"{fc.vibration.life(hz[loaded], psd[loaded], material, method) / counted:.2f}")
                except fc.InputError:
                    ratios.append("refused")
            print(f"| {name} | {irregularity:.2f} | {slope} | {' | '.join(ratios)} |", flush=True)


if __name__ == "__main__":
    main()
