# shellcheck shell=bash
# The Python package beside PyICU, strxfrm and sqlite3. An argument is the number of strings, a million by default.
source tools/dev/python.sh
need python3-icu locales
need_word_lists
use_python_package
mkdir -p build/locales
for name in de_DE uk_UA; do
    [[ -d build/locales/$name.UTF-8 ]] || localedef -i "$name" -f UTF-8 "build/locales/$name.UTF-8"
done
LOCPATH=$PWD/build/locales "$PYTHON" bench/python.py "$@"
