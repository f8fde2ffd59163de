"""Each tool, used as its manual advises. Imports are late, since they count towards the first result."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from problem import Problem

PROGRAM = Path(__file__).resolve().parents[3] / "build" / "syncscape"


class Syncscape:
    """Every call is a whole command, which reads a scenario and writes a result."""

    methods = ("dopri5", "dop853", "taylor")
    batch = 32

    def __init__(self, problem: Problem) -> None:
        self.folder = tempfile.TemporaryDirectory()
        links = (f"{source},{node}\n" for node, row in enumerate(problem.sources) for source in row)
        Path(self.folder.name, "links.csv").write_text("source,target\n" + "".join(links))
        Path(self.folder.name, "s.toml").write_text(
            'unit.model = "rossler"\ncoupling.normalize = false\nmeasure.prediction = false\n'
            f'network = {{ file = "links.csv", directed = true }}\ninitial.state = {problem.start.tolist()}\n'
        )

    def run(self, *settings: str) -> dict:
        command = [str(PROGRAM), "run", "s.toml", "--overwrite", "--json", "--threads", "1"]
        command += [word for setting in settings for word in ("--set", setting)]
        done = subprocess.run(command, cwd=self.folder.name, check=True, capture_output=True)
        return json.loads(done.stdout)

    def integrate(self, strengths: list[float], duration: float, method: str, tolerance: float) -> None:
        time = f'time={{duration={duration}, sample={duration}, method="{method}", tolerance={tolerance}}}'
        self.run(f"sweep.coupling.strength={strengths}", time, "measure.exponent=false", "output.states=true")

    def final_state(self) -> np.ndarray:
        import h5py

        with h5py.File(Path(self.folder.name, "s.h5")) as result:
            return result["state"][0, 0, -1].ravel()

    def exponent(self, strength: float, duration: float, tolerance: float) -> float:
        averaging = f"measure={{averaging_time={duration}, tolerance={tolerance}}}"
        report = self.run(f"coupling.strength={strength}", "time.duration=0.2", averaging)
        return report["points"][0]["measured"]["exponent"]


class InPython:
    batch = 1
    state = np.empty(0)

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.solvers: dict = {}

    def final_state(self) -> np.ndarray:
        return self.state


class Scipy(InPython):
    methods = ("RK45", "DOP853")

    def integrate(self, strengths: list[float], duration: float, method: str, tolerance: float) -> None:
        from scipy.integrate import solve_ivp
        from scipy.sparse import csr_array

        nodes, inputs = self.problem.sources.shape
        row_starts = np.arange(0, nodes * inputs + 1, inputs)
        links = csr_array((np.ones(nodes * inputs), self.problem.sources.ravel(), row_starts), (nodes, nodes))

        def rates(_: float, state: np.ndarray) -> np.ndarray:
            x, y, z = state.reshape(3, -1)
            pull = strengths[0] * (links @ x - inputs * x)
            return np.concatenate([pull - y - z, x + 0.2 * y, 0.2 + z * (x - 9)])

        start = self.problem.start.T.ravel()
        solution = solve_ivp(rates, (0, duration), start, method, [duration], rtol=tolerance, atol=tolerance)
        self.state = solution.y[:, -1].reshape(3, -1).T.ravel()


class Jitcode(InPython):
    methods = ("dopri5", "dop853")
    # Its symbolic work for an exponent takes minutes at this size, and grows faster than n².
    most_exponent_nodes = 100

    def compiled(self, kind: str, **options: object):
        import jitcode
        import symengine

        if kind not in self.solvers:
            strength = symengine.Symbol("strength")
            rates = self.problem.equations([jitcode.y(k) for k in range(3 * self.problem.nodes)], strength)
            solver = getattr(jitcode, kind)(rates, control_pars=[strength], verbose=False, **options)
            solver.generate_f_C(simplify=False)
            solver.compile_C()
            self.solvers[kind] = solver
        return self.solvers[kind]

    def integrate(self, strengths: list[float], duration: float, method: str, tolerance: float) -> None:
        solver = self.compiled("jitcode")
        solver.set_integrator(method, nsteps=10**9, rtol=tolerance, atol=tolerance)
        solver.set_parameters(strengths[0])
        solver.set_initial_value(self.problem.start.ravel(), 0.0)
        self.state = solver.integrate(duration)

    def exponent(self, strength: float, duration: float, tolerance: float) -> float:
        groups = [list(range(variable, 3 * self.problem.nodes, 3)) for variable in range(3)]
        is_new = "jitcode_transversal_lyap" not in self.solvers
        solver = self.compiled("jitcode_transversal_lyap", groups=groups, simplify=False)
        if is_new:
            solver.set_integrator("dopri5", rtol=tolerance, atol=tolerance)
        solver.set_parameters(strength)
        solver.set_initial_value(self.problem.start[0], 0.0)
        # Like syncscape, it aligns for a tenth of the time first.
        growth = [solver.integrate(time)[1] for time in np.arange(5, 1.1 * duration, 5)]
        return float(np.mean(growth[len(growth) // 11 :]))


class Heyoka(InPython):
    methods = ("taylor",)

    @property
    def batch(self) -> int:
        import heyoka

        return heyoka.recommended_simd_size()

    def integrate(self, strengths: list[float], duration: float, _: str, tolerance: float) -> None:
        import heyoka

        heyoka.set_nthreads(1)
        heyoka.llvm_state.set_diskcache_enabled(False)
        lanes = len(strengths)
        start = self.problem.start.ravel()
        start = start if lanes == 1 else np.repeat(start[:, None], lanes, axis=1)
        if (lanes, tolerance) not in self.solvers:
            symbols = [heyoka.expression(f"v{k}") for k in range(len(start))]
            system = list(
                zip(symbols, self.problem.equations(symbols, heyoka.par[0], heyoka.sum), strict=True)
            )
            make = heyoka.taylor_adaptive if lanes == 1 else heyoka.taylor_adaptive_batch
            # Unrolled code is faster, but takes minutes to compile for more nodes.
            compact = self.problem.nodes > 10
            self.solvers[lanes, tolerance] = make(system, start, tol=tolerance, compact_mode=compact)
        solver = self.solvers[lanes, tolerance]
        solver.state[:] = start
        solver.pars[0] = strengths[0] if lanes == 1 else strengths
        if lanes == 1:
            solver.time = 0.0
        else:
            solver.set_time(0.0)
        solver.propagate_until(float(duration))
        self.state = np.array(solver.state)


TOOLS = {"syncscape": Syncscape, "heyoka": Heyoka, "jitcode": Jitcode, "scipy": Scipy}
