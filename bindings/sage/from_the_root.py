"""A build backend: setuptools, at work in the root of the repository."""

import os
from pathlib import Path

from setuptools.build_meta import *  # noqa: F403

os.chdir(Path(__file__).resolve().parents[2])
