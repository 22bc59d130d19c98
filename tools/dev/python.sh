# shellcheck shell=bash
# What the Python scripts share.
export PYTHONDONTWRITEBYTECODE=1

# build_python FOLDER [OPTION...]: makes the wheel, on the engine of build/. Options go to `python -m build`.
build_python() {
    need swig make python3-dev python3-build
    configure build
    "$PYTHON" -m build --no-isolation --wheel --config-setting build-dir=build --outdir "$@" >&2
}

# Unpacks a new wheel where Python finds it, so that what runs is what ships.
use_python_package() {
    rm -rf build/python/wheel build/python/site
    build_python build/python/wheel
    "$PYTHON" -m zipfile --extract build/python/wheel/*.whl build/python/site
    export PYTHONPATH=$PWD/build/python/site
}
