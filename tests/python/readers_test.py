"""Opens results with the libraries that users have."""

import unittest
from pathlib import Path

import numpy as np
import pandas
import xarray
from scratch import InScratchFolder

# The two nodes start at ±1, so each is ±exp(−(1 + 2ε) t).
PAIR = """
runs = 2
unit.equations = "x' = -x"
coupling = { signal = "all", normalize = false }
network.file = "links.csv"
initial.state = [[1], [-1]]
time = { duration = 2, sample = 0.5 }
measure = { averaging_time = 50, msf_limit = 4 }
output.states = true
sweep.coupling.strength = [0.25, 0.5, 1]
"""


class Readers(InScratchFolder):
    def setUp(self):
        super().setUp()
        Path("links.csv").write_text("source,target\nZürich,Łódź\nŁódź,Zürich\n", encoding="utf-8")
        Path("s.toml").write_text(PAIR, encoding="utf-8")
        self.shell("syncscape run s.toml")

    def test_xarray_finds_named_dimensions_with_either_engine(self):
        for engine in (None, "netcdf4", "h5netcdf"):
            with self.subTest(engine):
                result = xarray.load_dataset("s.h5", engine=engine)
                self.assertEqual(result.attrs["format"], 1)
                self.assertIn("x' = -x", result.attrs["scenario"])
                self.assertEqual(result.error.dims, ("point", "run", "time"))
                self.assertEqual(result.state.dims, ("point", "run", "time", "node", "variable"))
                self.assertEqual(list(result.verdict.values), ["agrees"] * 3)
                exact = np.exp(-(1 + 2 * result.sweep_coupling_strength) * result.time)
                self.assertLess(abs(result.error - exact).max(skipna=False), 1e-8)
                self.assertLess(abs(result.state.sel(node=1, variable="x") + exact).max(skipna=False), 1e-8)
                networks = xarray.load_dataset("s.h5", engine=engine, group="networks")
                self.assertEqual(list(networks.label.values), ["Zürich", "Łódź"])

    def test_xarray_opens_the_results_of_msf_and_lyapunov(self):
        self.shell("syncscape msf s.toml --at 2 --at 1+3i -o m.h5; syncscape lyapunov s.toml -o l.h5")
        for engine in (None, "netcdf4", "h5netcdf"):
            with self.subTest(engine):
                msf, lyapunov = (xarray.load_dataset(name, engine=engine) for name in ("m.h5", "l.h5"))
                self.assertEqual(msf.exponent.dims, ("point", "argument"))
                np.testing.assert_allclose(msf.exponent, -1 - msf.a.sel(part="real"), rtol=1e-3)
                self.assertEqual(lyapunov.exponents.dims, ("point", "index"))
                np.testing.assert_allclose(lyapunov.exponents, [[-1, -1.5], [-1, -2], [-1, -3]], rtol=1e-3)

    def test_pandas_reads_each_table_as_it_is(self):
        self.shell(
            "for name in summary error states; do syncscape export s.h5 --table $name -o $name.csv; done"
        )
        summary, error, states = (pandas.read_csv(f"{name}.csv") for name in ("summary", "error", "states"))
        np.testing.assert_allclose(summary.measured_exponent, [-1.5, -2, -3], rtol=1e-3)
        np.testing.assert_allclose(error.error, np.exp(-(1 + 2 * error.iloc[:, 1]) * error.time), atol=1e-8)
        self.assertEqual((len(error), len(states)), (3 * 2 * 5, 3 * 2 * 5 * 2))
        self.assertEqual(set(states.label), {"Zürich", "Łódź"})


if __name__ == "__main__":
    unittest.main()
