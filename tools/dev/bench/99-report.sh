# shellcheck shell=bash
# Gathers what each benchmark last printed into one page with a chart. `./dev bench report docs` puts it in the manual.
need python3
"$PYTHON" tools/bench_report.py build/printed/bench "${1:-build}"
