"""The heated square cavity at Ra 1e6, against OpenFOAM on the same grid; and the choice of linear solver."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyamg
from openfoam import read_list, run, write_case
from scipy import sparse
from scipy.sparse.linalg import cg, splu
from timing import fastest

from optikit.numerics.body import Body, Surroundings
from optikit.numerics.conduction import Conduction
from optikit.numerics.flow.case import FlowCase, Fluid
from optikit.numerics.flow.multigrid import Multigrid, as_rows
from optikit.numerics.flow.steady import solve_flow
from optikit.numerics.grid import Grid

RAYLEIGH, PRANDTL, CELLS, GRADING = 1e6, 0.71, 64, 6.0
EXACT = 8.825  # Le Quéré
WIDTHS = np.geomspace(1, GRADING, CELLS // 2)
EDGES = np.r_[0, np.cumsum(np.r_[WIDTHS, WIDTHS[::-1]])] / (2 * WIDTHS.sum())
HEATED = {"hot": Surroundings(1, sides=("x-",)), "cold": Surroundings(0, sides=("x+",))}


def field(dimensions: str, value: str, hot: str, cold: str | None = None, rest: str | None = None) -> str:
    patches = f"hot {{{hot}}} cold {{{cold or hot}}} ends {{{rest or hot}}} defaultFaces {{type empty;}}"
    return f"dimensions [{dimensions} 0 0 0]; internalField uniform {value}; boundaryField {{{patches}}}"


def case_files(iterations: int, relaxation: tuple[float, float, float]) -> dict[str, str]:
    grading = f"((1 1 {GRADING}) (1 1 {1 / GRADING}))"
    fixed, (pressure, velocity, temperature) = "type fixedValue; value uniform {};".format, relaxation
    return {
        "system/blockMeshDict": f"""
            vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1));
            blocks (hex (0 1 2 3 4 5 6 7) ({CELLS} {CELLS} 1) simpleGrading ({grading} {grading} 1));
            boundary (hot {{type wall; faces ((0 4 7 3));}} cold {{type wall; faces ((1 2 6 5));}}
                      ends {{type wall; faces ((0 1 5 4) (3 7 6 2));}});""",
        "system/controlDict": f"""startFrom startTime; startTime 0; stopAt endTime; endTime {iterations};
            deltaT 1; writeControl timeStep; writeInterval {iterations}; writePrecision 10;""",
        "system/fvSchemes": """ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
            divSchemes {default Gauss linear; div(phi,U) bounded Gauss linear;
                        div(phi,T) bounded Gauss linear;}
            laplacianSchemes {default Gauss linear orthogonal;} interpolationSchemes {default linear;}
            snGradSchemes {default orthogonal;}""",
        "system/fvSolution": f"""
            solvers {{p_rgh {{solver GAMG; smoother DIC; tolerance 1e-10; relTol 0.1;}}
                      "(U|T)" {{solver PBiCGStab; preconditioner DILU; tolerance 1e-10; relTol 0.1;}}}}
            SIMPLE {{pRefCell 0; pRefValue 0;}}
            relaxationFactors {{fields {{p_rgh {pressure};}}
                                equations {{U {velocity}; T {temperature};}}}}""",
        "constant/g": "dimensions [0 1 -2 0 0 0 0]; value (0 -1000 0);",
        "constant/transportProperties": f"""transportModel Newtonian; nu {(PRANDTL / RAYLEIGH) ** 0.5};
            beta 0.001; TRef 0.5; Pr {PRANDTL}; Prt 1;""",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/U": field("0 1 -1 0", "(0 0 0)", "type noSlip;"),
        "0/T": field("0 0 0 1", "0.5", fixed(1), fixed(0), "type zeroGradient;"),
        "0/p_rgh": field("0 2 -2 0", "0", "type fixedFluxPressure; rho rhok; value uniform 0;"),
        "0/alphat": field("0 2 -1 0", "0", fixed(0)),
    }


def openfoam(iterations: int, relaxation: tuple[float, float, float]) -> tuple[float, float]:
    """The solver's processor seconds, meshing aside, and the hot wall's Nusselt number."""
    with tempfile.TemporaryDirectory() as folder:
        write_case(folder, case_files(iterations, relaxation))
        run("blockMesh", folder)
        seconds = run("buoyantBoussinesqSimpleFoam", folder)
        beside_wall = read_list(Path(folder, str(iterations), "T")).reshape(CELLS, CELLS)[:, 0]
    return seconds, float((1 - beside_wall) @ np.diff(EDGES) / (EDGES[1] / 2))


def compare_with_openfoam() -> None:
    grid = Grid((EDGES, EDGES))
    body = Body(grid, np.ones(grid.shape), HEATED)
    case = FlowCase(body, Fluid(1, PRANDTL, 1, 1), body.solid, RAYLEIGH * PRANDTL)
    solution = solve_flow(case)
    ours, nusselt = fastest(lambda: solve_flow(case)), solution.heat_flows["hot"]
    print(f"optikit: {ours:.2f} s, {solution.iterations} iterations, Nu {nusselt:.3f} (exact {EXACT})")
    # OpenFOAM gets several relaxations, and stops as soon as it stays within 0.05 % of its own answer.
    for relaxation in ((0.7, 0.3, 0.9), (0.7, 0.3, 0.97), (0.3, 0.5, 0.9), (0.3, 0.7, 0.8)):
        final, enough = openfoam(1500, relaxation)[1], None
        for iterations in range(800, 0, -100):
            seconds, nusselt = openfoam(iterations, relaxation)
            if abs(nusselt / final - 1) > 5e-4:
                break
            enough = (
                f"{seconds:.2f} s, {iterations} iterations, Nu {nusselt:.3f}: {seconds / ours:.1f} times ours"
            )
        print(f"OpenFOAM, relaxing p, U, T by {relaxation}: {enough or 'not settled'}")


def compare_linear_solvers(cells: int, dimensions: int) -> None:
    """The time to cut a stretched grid's residual tenfold, as each flow iteration does twice."""
    grid = Grid((EDGES[:: CELLS // cells],) * dimensions)
    matrix = Conduction(Body(grid, np.ones(grid.shape), HEATED)).matrix
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    right, rows, diagonal = grid.volumes.ravel(), as_rows(matrix), matrix.diagonal()
    multigrid, levels = Multigrid(), pyamg.ruge_stuben_solver(matrix)
    solvers: dict[str, Callable[[], object]] = {
        "our cycle": lambda: multigrid.solve(rows, diagonal, right),
        "pyamg's cycle": lambda: levels.solve(right, tol=0.1, accel="cg"),
        "conjugate gradients": lambda: cg(matrix, right, rtol=0.1, M=sparse.diags_array(1 / diagonal)),
        "SuperLU": lambda: splu(matrix.tocsc(), "MMD_AT_PLUS_A").solve(right),
    }
    print(
        f"{grid.shape}:", ", ".join(f"{name} {fastest(work) * 1e3:.2f} ms" for name, work in solvers.items())
    )


if __name__ == "__main__":
    compare_with_openfoam()
    compare_linear_solvers(64, 2)
    compare_linear_solvers(32, 3)
