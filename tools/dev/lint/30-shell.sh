# shellcheck shell=bash
need shellcheck
sources dev .ci/run '*.sh' '*.bash' | xargs shellcheck --external-sources
