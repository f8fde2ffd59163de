"""Runs what the manual shows of the package. As a program, it redraws the images of the gallery."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from helpers import SOURCE
from matplotlib import pyplot

DOCS = SOURCE / "docs"


def code_of(text):
    return re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


OPENING, *SECTIONS = (DOCS / "gallery.md").read_text().split("\n## ")
GALLERY = {re.search(r"\]\((images/.*)\)", section)[1]: code_of(OPENING + section) for section in SECTIONS}


def draw(image, folder):
    pyplot.close("all")
    exec("".join(GALLERY[image]), {})
    assert len(pyplot.get_fignums()) == 1 and all(frame.has_data() for frame in pyplot.gcf().axes)
    pyplot.savefig(folder / Path(image).name, dpi=110)


@pytest.mark.parametrize("image", GALLERY, ids=lambda image: Path(image).stem)
def test_the_gallery_draws_its_images(image):
    draw(image, Path())
    assert pyplot.imread(Path(image).name).shape[:2] == pyplot.imread(DOCS / image).shape[:2]


def test_the_example_of_the_readme_runs(capsys):
    exec("".join(code_of((SOURCE / "README.md").read_text())), {})
    assert "agrees" in capsys.readouterr().out


def test_the_manual_runs_as_a_notebook():
    strict = "import syncscape, warnings; warnings.simplefilter('error', syncscape.Warning)"
    # The bar is due at once, however fast the machine is.
    eager = "%matplotlib inline\nsyncscape._tasks.SECONDS_BEFORE_BAR = 0"
    cells = [strict, eager, *code_of((DOCS / "python.md").read_text())]
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))), "manual.ipynb"
    )
    words = ["-m", "nbconvert", "--execute", "--to", "notebook", "--inplace", "manual.ipynb"]
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    outputs = [output for cell in nbformat.read("manual.ipynb", 4).cells for output in cell.outputs]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
    assert any("%|" in str(output) for output in outputs)


if __name__ == "__main__":
    for name in GALLERY:
        draw(name, DOCS / "images" / "gallery")
