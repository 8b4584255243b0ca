"""A tee in plane strain, solved by CalculiX. By equilibrium the structural stress at its toe is the applied one."""

import subprocess

import numpy as np

from fatigue_vtk.readers import open_result

from .joints import TOE, grid, quadrilaterals, swept

APPLIED = 100.0
BRICK_EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]


def tee_cells(element, size, layers):
    """The nodes (cells, 8 or 20, 3) of a plate 10 thick, with a web and its fillets."""
    under_web = np.linspace(-TOE, TOE, round(2 * TOE / size) + 1)
    ahead = np.arange(TOE, 50.001, size)
    plate = grid(np.unique(np.r_[-ahead, under_web, ahead].round(9)), np.linspace(-10, 0, layers + 1))
    web = grid(under_web, np.r_[np.linspace(0, 6, round(6 / size) + 1), 10, 15, 20, 25])
    web[..., 0] *= 1 - np.minimum(web[..., 1], 6) / TOE
    cells = swept(np.concatenate([quadrilaterals(plate), quadrilaterals(web)]), (0, size, 2 * size))
    if "20" in element:
        return np.concatenate([cells, cells[:, BRICK_EDGES].mean(axis=2)], axis=1)
    return cells


def solved(folder, element, size, layers, load):
    """The plate's end is pulled or bent. It is held at its other end, or by the web if `load` is "carried"."""
    cells = tee_cells(element, size, layers)
    points, nodes = np.unique(cells.reshape(-1, 3).round(7) + 0.0, axis=0, return_inverse=True)
    lines = ["*NODE, NSET=ALL", *(f"{number}, {x:.7f}, {y:.7f}, {z:.7f}" for number, (x, y, z) in enumerate(points, 1)),
             f"*ELEMENT, TYPE={element}, ELSET=ALL"]
    for number, own in enumerate(nodes.reshape(len(cells), -1) + 1, 1):
        entries = list(map(str, [number, *own]))
        lines.append(",\n".join(",".join(entries[start:start + 15]) for start in range(0, len(entries), 15)))
    end = points[:, 0].max()
    is_held = points[:, 2] == 25 if load == "carried" else points[:, 0] == -end
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3", "*SOLID SECTION, ELSET=ALL, MATERIAL=STEEL",
              "*BOUNDARY", "ALL, 2, 2", *(f"{node + 1}, 1, 3" for node in np.flatnonzero(is_held)),
              "*STEP", "*STATIC", "*DLOAD"]
    for cell in np.flatnonzero(np.isclose(cells[:, :, 0].max(axis=1), end)):
        # A pressure that is even on each layer has 1 - 1 / layers² of the moment of the straight line through them.
        bending = (cells[cell, :, 2].mean() + 5) / 5 / (1 - 1 / layers**2)
        lines.append(f"{cell + 1}, P4, {-APPLIED * (bending if load == 'bent' else 1):.6f}")
    (folder / "tee.inp").write_text("\n".join([*lines, "*EL FILE", "S", "*END STEP", ""]))
    subprocess.run(["ccx", "tee"], cwd=folder, capture_output=True, check=True)
    reader = open_result(folder / "tee.frd")
    reader.Update()
    return reader.GetOutputDataObject(0)
