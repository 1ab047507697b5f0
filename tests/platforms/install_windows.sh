#!/bin/sh
# Installs Windows Python for Wine, with this checkout and its test tools, into the folder given.
# It needs micromamba, and Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32.
set -eu

root=$(pwd)
python=${PYTHON:-python3}
pip() { "$python" -m pip --quiet --disable-pip-version-check "$@"; }
rm -rf "$1"
mkdir -p "$1"
cd "$1"

micromamba create --quiet --yes --override-channels --channel conda-forge --platform win-64 \
    --prefix "$(pwd)/programs" python=3.13 nodejs=20
# Wine 8 cannot load it, and Python does without.
rm programs/DLLs/_wmi.pyd

# pip reads markers as on this system, so what only Windows needs is named.
site=programs/Lib/site-packages
pip install --target $site --only-binary=:all: --platform win_amd64 --python-version 3.13 \
    "$root[dev]" colorama
rm -r $site/mez $site/mez_server
printf 'Z:%s\n' "$root/language" "$root/server" >$site/checkout.pth

# Python cannot start on a file that Wine hands it, so the output goes through a pipe.
cat >python <<SCRIPT
#!/bin/bash
set -o pipefail
export WINEPREFIX="$(pwd)/prefix" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe="
export LANG=C.UTF-8 LC_ALL=C.UTF-8
wine "$(pwd)/programs/python.exe" "\$@" </dev/null 2>&1 | cat
SCRIPT
chmod +x python
./python -c pass
# Node refuses the Windows 7 that Wine 8 plays by default.
WINEPREFIX="$(pwd)/prefix" WINEDEBUG=-all wine winecfg -v win10 </dev/null

# Wasmtime gets its random numbers from a library that Wine 8 lacks.
cat >random.c <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size)
{
    return SystemFunction036(data, (ULONG)size);
}
C
x86_64-w64-mingw32-gcc -shared random.c -ladvapi32 \
    -o prefix/drive_c/windows/system32/bcryptprimitives.dll
