"""Vibration fatigue against FLife, in one run and on one thread.

The job has ten modes, two independent loads and 1000 frequencies. FLife gets each node's 6 x 6 stress spectrum ready
made, while our time runs from the modes on and includes the safety factor and the other fields.
It needs `pip install FLife`. With --sweep it times a sine sweep on the same modes instead, and needs no FLife.
"""

from __future__ import annotations

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import warnings
from functools import partial

import numpy as np
from timing import best_seconds, switches

import fatigue_core as fc

SLOPE, AMPLITUDE, CYCLES, DAMPING, MODES = 6.0, 120.0, 1e6, 0.02, 10
HZ = np.linspace(1, 1000, 1000)
LINE = fc.Material.from_dict({"unit": "MPa", "axial": {"amplitude": AMPLITUDE, "cycles": CYCLES, "slope": SLOPE}})
WITH_KNEE = fc.Material.from_dict({**LINE.to_dict(), "axial": {**LINE.to_dict()["axial"], "knee": 2e6}})


def modes() -> tuple[np.ndarray, np.ndarray]:
    """Their frequencies in Hz, and the modal forces of two loads."""
    random = np.random.default_rng(0)
    return np.sort(random.uniform(40, 900, MODES)), random.normal(size=(MODES, 2))


def modal_stress(nodes: int) -> np.ndarray:
    stress = np.random.default_rng(1).normal(size=(nodes, MODES, 6))
    stress *= 0.03 * (2 * np.pi * modes()[0][:, None]) ** 2
    return stress


def ours(stress: np.ndarray, material: fc.Material = LINE, **settings: object) -> np.ndarray:
    hz, forces = modes()
    return fc.vibration.assess(stress, material, modal_frequencies=hz, damping=DAMPING, modal_forces=forces,
                               frequencies=HZ, load_psd=np.tile(np.eye(2), (len(HZ), 1, 1)), threads=1, **settings).life


def swept(stress: np.ndarray, criterion: str) -> np.ndarray:
    """The life under a logarithmic sweep of the first load through all the modes."""
    hz, forces = modes()
    sweep = fc.vibration.Event(fc.vibration.Sine([10, 1000], [1, 1]), duration=3600, modal_forces=forces[:, 0])
    structure = fc.vibration.Modes(stress, hz, DAMPING)
    return fc.vibration.Assessment(structure, [sweep], LINE, criterion=criterion, threads=1).run().life


def stress_spectra(stress: np.ndarray) -> np.ndarray:
    """(nodes, frequencies, 6, 6), in FLife's order of shears: XY XZ YZ."""
    hz, forces = modes()
    natural, omega = 2 * np.pi * hz, 2 * np.pi * HZ[:, None]
    receptance = 1 / (natural**2 - omega**2 + 2j * DAMPING * natural * omega)
    transfer = np.einsum("nmc,fm,ml->nfcl", stress[:, :, [0, 1, 2, 3, 5, 4]], receptance, forces, optimize=True)
    return transfer @ transfer.conj().swapaxes(-1, -2)


def flife(spectra: np.ndarray, criterion: str) -> np.ndarray:
    import FLife

    equivalent = FLife.EquivalentStress({"PSD": spectra, "f": HZ})
    getattr(equivalent, criterion)()
    lives = np.empty(len(spectra))
    for node in range(len(spectra)):
        equivalent.select_critical_point(node)
        lives[node] = FLife.Dirlik(equivalent).get_life(CYCLES * AMPLITUDE**SLOPE, SLOPE)
    return lives


def compare(criterion: str, theirs: str, their_nodes: int, our_nodes: int) -> None:
    stress = modal_stress(our_nodes)
    spectra = stress_spectra(stress[:their_nodes])
    jobs = [(f"FLife, {criterion}", partial(flife, criterion=theirs), spectra),
            (criterion, partial(ours, criterion=criterion), stress),
            (f"{criterion}, a curve with a knee", partial(ours, criterion=criterion, material=WITH_KNEE), stress)]
    rates = [len(nodes) / seconds for (_, _, nodes), seconds in zip(jobs, best_seconds(jobs))]
    ratios = ours(stress[:their_nodes], criterion=criterion) / flife(spectra, theirs)
    agreement = ["", f"{ratios.min():.3f} to {ratios.max():.3f}", ""]
    for (name, _, _), rate, lives in zip(jobs, rates, agreement):
        print(f"| {name} | {rate:,.0f} | {rate / rates[0]:,.0f} | {lives} |", flush=True)


def print_sweep_rates() -> None:
    sizes = {"von-mises": 10_000, "normal-stress": 200, "shear-stress": 50}
    jobs = [(criterion, partial(swept, criterion=criterion), modal_stress(nodes)) for criterion, nodes in sizes.items()]
    print("| Sweep | Nodes/s |\n|---|--:|")
    for (criterion, nodes), seconds in zip(sizes.items(), best_seconds(jobs)):
        print(f"| {criterion} | {nodes / seconds:,.0f} |")


def print_comparison() -> None:
    warnings.simplefilter("ignore")
    print("| Job | Nodes/s | Times FLife | Life ÷ FLife's |\n|---|--:|--:|--:|")
    compare("von-mises", "EVMS", 200, 300_000)
    compare("normal-stress", "max_normal", 40, 10_000)
    compare("shear-stress", "max_shear", 40, 5_000)


def main() -> None:
    if switches(__doc__, sweep="time a sine sweep instead").sweep:
        print_sweep_rates()
    else:
        print_comparison()


if __name__ == "__main__":
    main()
