"""Every figure that is credited to an independent program can be recomputed by one in validation/reference."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import unittest
from pathlib import Path

from scratch import SOURCE, InScratchFolder

REFERENCE = SOURCE / "validation" / "reference"
CITATION = re.compile(r"validation/reference/(\w+\.py)")


def checks():
    for case in sorted((SOURCE / "validation" / "cases").glob("*.toml")):
        for study in tomllib.loads(case.read_text(encoding="utf-8"))["study"]:
            for check in study.get("check", []):
                yield case.stem, check


def run_short(program):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, "-B", program, "--short"]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=False)


class Citations(unittest.TestCase):
    def test_a_check_that_credits_a_program_names_one_that_reads_it(self):
        credited = 0
        for case, check in checks():
            text = f"{check['source']} {check.get('differs', {}).get('reason', '')}"
            if not re.search(r"independent|\bprogram\b|NumPy|SciPy", text):
                continue
            credited += 1
            with self.subTest(case=case, claim=check["claim"]):
                (name,) = CITATION.findall(text)
                program = (REFERENCE / name).read_text(encoding="utf-8")
                read = re.findall(rf'report\.check\(\s*"{case}",\s*"([^"]+)"', program)
                self.assertTrue(any(words in check["claim"] for words in read), f"{name} does not read it")
        self.assertGreater(credited, 0)

    def test_the_programs_that_the_docs_and_tests_name_exist(self):
        for path in [*SOURCE.glob("docs/*.md"), *SOURCE.glob("tests/**/*.cpp")]:
            for name in CITATION.findall(path.read_text(encoding="utf-8")):
                self.assertTrue((REFERENCE / name).is_file(), f"{path} names {name}")


class Programs(InScratchFolder):
    def test_each_agrees_with_the_expected_values_in_its_short_mode(self):
        programs = [path for path in REFERENCE.glob("*.py") if "Report(__doc__)" in path.read_text("utf-8")]
        self.assertTrue(programs)
        for program in sorted(programs):
            with self.subTest(program=program.name):
                done = run_short(program)
                self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
                self.assertIn("  pass  ", done.stdout)

    def test_a_wrong_value_in_a_case_fails_its_program(self):
        shutil.copytree(SOURCE / "validation", "validation")
        case = Path("validation/cases/chains.toml")
        case.write_text(case.read_text("utf-8").replace("[2e3, 9e7]", "[2e3, 8e7]"), "utf-8")
        done = run_short("validation/reference/maps.py")
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertEqual(re.findall(r"FAIL  (\d+ nodes)", done.stdout), ["20 nodes"])


if __name__ == "__main__":
    unittest.main()
