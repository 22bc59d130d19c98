"""The PEP 517 backend. It drives CMake and needs no Python package, so an isolated build works without an index.

Its one setting, `build-dir`, names a CMake build folder of the engine to use again, in place of a temporary one."""

from __future__ import annotations

import base64
import hashlib
import io
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Iterator, Mapping

BINDING = Path(__file__).resolve().parents[1]
ROOT = BINDING.parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = (ROOT / "VERSION").read_text(encoding="utf-8").strip()
STEM = f"{PROJECT['name']}-{VERSION}"
SOURCES = ("pyproject.toml", "VERSION", "CMakeLists.txt", "README.md", "abi", "cmake", "core", "packaging", "docs",
           "bindings/python", "examples/lookup.py")
DEBIAN_PACKAGES = "gcc cmake make swig python3-dev libicu-dev libsqlite3-dev libxxhash-dev libpq-dev"

Settings = Mapping[str, str] | None


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    """Builds the engine and the private module, and packs them with the package."""
    with tempfile.TemporaryDirectory() as temporary:
        files = _compile(Path((config_settings or {}).get("build-dir", temporary)).resolve())
    files.update({path.relative_to(BINDING).as_posix(): path.read_bytes() for path in _files(BINDING / "collato")})
    files.update(_distribution_files())
    record = f"{STEM}.dist-info/RECORD"
    files[record] = "".join([*(_record_line(*each) for each in files.items()), f"{record},,\n"]).encode()
    name = f"{STEM}-{_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """Packs what build_wheel needs, and the manual."""
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        def add(path: str, content: bytes, executable: bool = False) -> None:
            entry = tarfile.TarInfo(f"{STEM}/{path}")
            entry.size, entry.mode = len(content), 0o755 if executable else 0o644
            entry.mtime = int((ROOT / "VERSION").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(content))

        add("PKG-INFO", _metadata())
        for source in SOURCES:
            for path in _files(ROOT / source):
                add(path.relative_to(ROOT).as_posix(), path.read_bytes(), bool(path.stat().st_mode & 0o100))
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    """Writes the metadata without compiling anything."""
    for name, content in _distribution_files().items():
        path = Path(metadata_directory, name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    return f"{STEM}.dist-info"


def _compile(folder: Path) -> dict[str, bytes]:
    """The two binaries, by their paths in the wheel."""
    if not (folder / "CMakeCache.txt").exists():
        _cmake("-S", ROOT, "-B", folder, "-DCOLLATO_CLI=OFF", "-DCOLLATO_WERROR=OFF")
    _build(folder, "collato")
    library = folder / "lib" / f"libcollato.so.{VERSION.split('.')[0]}"
    _cmake("-S", BINDING, "-B", folder / "python", f"-DCOLLATO_LIBRARY={library}",
           f"-DPython3_EXECUTABLE={sys.executable}")
    _build(folder / "python", "_native")
    module = folder / "python" / "lib" / f"_native{sysconfig.get_config_var('EXT_SUFFIX')}"
    return {f"collato/{path.name}": path.read_bytes() for path in (library, module)}


def _build(folder: Path, target: str) -> None:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    _cmake("--build", folder, "--target", target, "--parallel", jobs)


def _cmake(*arguments: str | Path) -> None:
    if not shutil.which("cmake") or subprocess.run(["cmake", *arguments], stdout=sys.stderr).returncode != 0:
        sys.exit(f"collato: the build failed. On Debian it needs these packages: {DEBIAN_PACKAGES}")


def _files(top: Path) -> Iterator[Path]:
    for path in [top, *sorted(top.rglob("*"))]:
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in path.relative_to(top).parts):
            yield path


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{sysconfig.get_platform().replace('-', '_').replace('.', '_')}"


def _metadata() -> bytes:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}",
             f"Summary: {PROJECT['description']}", f"Requires-Python: {PROJECT['requires-python']}",
             "Description-Content-Type: text/markdown", *(f"Classifier: {each}" for each in PROJECT["classifiers"])]
    for extra, requirements in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {each}; extra == "{extra}"' for each in requirements)]
    return "\n".join([*lines, "", ""]).encode() + (ROOT / str(PROJECT["readme"])).read_bytes()


def _distribution_files() -> dict[str, bytes]:
    entry_points = "".join(f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in entries.items())
                           for group, entries in PROJECT["entry-points"].items())
    wheel = f"Wheel-Version: 1.0\nGenerator: collato_build\nRoot-Is-Purelib: false\nTag: {_tag()}\n"
    return {f"{STEM}.dist-info/METADATA": _metadata(), f"{STEM}.dist-info/WHEEL": wheel.encode(),
            f"{STEM}.dist-info/entry_points.txt": entry_points.encode()}


def _record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"
