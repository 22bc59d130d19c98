# shellcheck shell=bash
need python3
"$PYTHON" tools/layers.py
