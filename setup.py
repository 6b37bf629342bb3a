"""Builds the Python package: cargo makes the core, which goes into the extension, and the command.

OREFORM_LINKER in the environment names a C compiler that links both, such as one for an older C library.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Command, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

PACKAGE = "bindings/python"
BUILD = "target/python"
# What a source distribution needs beside the Python files. Cargo's manifest names the benchmark and examples.
SOURCES = ["Cargo.*", "src/**/*", "include/*", "benches/**/*.rs", "examples/*"]
SOURCES += [f"{PACKAGE}/exports.map", f"{PACKAGE}/src/oreform/*.p[xy][dx]"]
LINKER = os.environ.get("OREFORM_LINKER")
# One build serves Python 3.10 and later. Only a Python without the GIL has no such stable interface.
IS_STABLE = not sysconfig.get_config_var("Py_GIL_DISABLED")
# Rust's symbols stay private, so that they cannot meet those of another copy in the same process.
LINK_FLAGS = {
    "linux": [f"-Wl,--version-script={PACKAGE}/exports.map,--gc-sections,-S", "-lpthread", "-ldl", "-lm"],
    "darwin": ["-Wl,-exported_symbol,_PyInit__core,-dead_strip,-S", "-liconv"],
}


def manifest_value(key: str) -> str:
    manifest = Path("Cargo.toml").read_text(encoding="utf-8")
    return str(re.findall(rf'^{key} = "(.+)"', manifest, re.MULTILINE)[0])


def cargo(goal: str, product: str, *arguments: str) -> str:
    """The path of the file of this name, which cargo reports wherever CARGO_TARGET_DIR puts it."""
    if shutil.which("cargo") is None:
        least = manifest_value("rust-version")
        raise SystemExit(f"oreform is built with Rust {least} or later, but there is no cargo on PATH")
    command = ["cargo", goal, "--release", "--locked", "--message-format=json-render-diagnostics", *arguments]
    messages = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    paths: list[str] = [path for message in messages for path in json.loads(message).get("filenames", [])]
    return next(path for path in paths if Path(path).name == product)


class BuildWithCore(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        extension.extra_objects = [cargo("build", "liboreform.a", "--lib")]
        if LINKER:
            self.compiler.set_executables(linker_so=[LINKER, "-shared", "-lgcc_s"])
        # An earlier build may have linked another core, under a name that Python would prefer.
        for earlier in Path(self.get_ext_fullpath(extension.name)).parent.glob("_core.*.so"):
            earlier.unlink()
        super().build_extension(extension)


class BuildCommand(Command):  # type: ignore[misc]
    """Stands in for `build_scripts`, which takes only text files. The command then starts without Python."""

    def initialize_options(self) -> None:
        self.build_dir = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build", ("build_scripts", "build_dir"))

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        # Flags after `--` reach the command alone, so the library is not compiled again.
        flags = ["--", f"-Clinker={LINKER}", "-Cstrip=symbols"] if LINKER else []
        self.mkpath(self.build_dir)
        shutil.copy(cargo("rustc", "oreform", "--bin", "oreform", *flags), str(self.build_dir))


class SourcesWithCore(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        sources = [str(path) for pattern in SOURCES for path in Path().glob(pattern) if path.is_file()]
        super().make_release_tree(base_dir, sorted({*files, *sources}))


EXTENSION = Extension(
    "oreform._core",
    [f"{PACKAGE}/src/oreform/_core.pyx"],
    include_dirs=["include"],
    define_macros=[("Py_LIMITED_API", "0x030A0000")] if IS_STABLE else [],
    py_limited_api=IS_STABLE,
    # A function outside that interface is then undeclared.
    extra_compile_args=["-g0", "-Werror=implicit-function-declaration"],
    extra_link_args=LINK_FLAGS.get(sys.platform, []),
)

setup(
    version=manifest_value("version"),
    ext_modules=cythonize([EXTENSION], build_dir=BUILD, include_path=[f"{PACKAGE}/src"], language_level=3),
    scripts=["oreform"],
    cmdclass={"build_ext": BuildWithCore, "build_scripts": BuildCommand, "sdist": SourcesWithCore},
    options={"build": {"build_base": BUILD}, "bdist_wheel": {"py_limited_api": "cp310"} if IS_STABLE else {}},
)
