# shellcheck shell=bash
# The Debian packages. They come from the same build as ./dev build, whose folder only sets where they install.
need dpkg-dev file
configure build -DCMAKE_INSTALL_PREFIX=/usr
cmake --build build --target all collato_manual
cpack --config build/CPackConfig.cmake -B build/packages
mkdir -p dist
mv build/packages/*.deb dist/
