"""Runs what the manual shows."""

import re
import unittest
from pathlib import Path

import xarray
from scratch import SOURCE, InScratchFolder

PAGES = [*sorted(SOURCE.glob("*.md")), *sorted((SOURCE / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


class Manual(InScratchFolder):
    def test_the_tutorial_shows_what_it_says(self):
        page = SOURCE / "docs" / "tutorial.md"
        for text in blocks(page, "csv") + blocks(page, "toml"):
            Path(text.split()[1]).write_text(text)
        self.shell("".join(blocks(page, "sh")))
        first, sweep, unlike, optimal = (
            xarray.load_dataset(f"{name}.h5") for name in ("first", "sweep", "unlike", "optimal")
        )
        for result in (first, unlike, optimal):
            self.assertEqual(result.verdict.item(), "agrees")
        self.assertEqual(abs((sweep.measured_exponent < 0).astype(int).diff("point")).sum(), 2)
        self.assertEqual(optimal.network_spread.item(), 0)
        self.assertLess(optimal.predicted_best_exponent.item(), first.predicted_best_exponent.item())
        before, after = (result.predicted_stable_strengths.diff("end").item() for result in (first, optimal))
        self.assertGreater(after, before)

    def test_the_readme_quotes_its_scenario_s_output(self):
        readme = SOURCE / "README.md"
        Path("star.toml").write_text(blocks(readme, "toml")[0])
        printed = self.shell("syncscape run star.toml").splitlines()
        for line in blocks(readme, "text")[0].splitlines():
            # The last digits depend on the instruction set.
            pattern = re.sub(r"\d+\\\.\d+", r"[\\d.]+", r"\s+".join(map(re.escape, line.split())))
            matches = [found for found in printed if re.fullmatch(pattern, found.strip())]
            self.assertEqual(len(matches), 1, line)
            for quoted, found in zip(
                *(re.findall(r"-?\d+\.\d+", text) for text in (line, matches[0])), strict=True
            ):
                self.assertAlmostEqual(float(quoted), float(found), delta=0.01 + 0.01 * abs(float(found)))

    def test_each_part_of_a_scenario_runs(self):
        lacking = {
            "[unit]": "unit.model=rossler",
            "strength": "coupling.strength=1",
            "generator": "network='{generator=\"ring\", nodes=4}'",
        }
        for name in ("equations", "networks", "scenario"):
            for text in blocks(SOURCE / "docs" / f"{name}.md", "toml"):
                Path("s.toml").write_text(text)
                settings = [value for word, value in lacking.items() if word not in text]
                settings += ["time.duration=2", "measure='{exponent=false, prediction=false}'"]
                self.shell("syncscape run s.toml --overwrite --set " + " --set ".join(settings))

    def test_the_example_of_a_validation_case_passes(self):
        Path("my_case.toml").write_text(blocks(SOURCE / "docs" / "validation.md", "toml")[0])
        self.assertIn("pass", self.shell("syncscape validate my_case.toml"))

    def test_the_python_snippet_runs(self):
        self.shell("syncscape new > star.toml; syncscape run star.toml")
        names = {}
        exec(blocks(SOURCE / "docs" / "output.md", "python")[0], names)
        self.assertEqual(names["error"].dims, ("time",))

    def test_each_link_leads_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page.name}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
                    anchors = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
                    self.assertIn(anchor, anchors, page.name)


if __name__ == "__main__":
    unittest.main()
