"""Tests that call the program from a shell, in an empty folder."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def shell(self, commands):
        done = subprocess.run(["bash", "-e", "-c", commands], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, f"{commands}\n{done.stderr}")
        return done.stdout
