# shellcheck shell=bash
# The wheel and the source package. The wheel carries the library, built for this machine's processor and ICU.
source tools/dev/python.sh
build_python dist --sdist
