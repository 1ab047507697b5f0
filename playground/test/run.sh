#!/bin/sh
# Runs the TypeScript files given, as one program. They are bundled, so Node 20 will do.
set -eu

mkdir -p .cache
printf 'import "./%s";\n' "$@" | node_modules/.bin/esbuild --bundle --platform=node --format=esm \
    --packages=external --sourcemap=inline --log-level=error --outfile=".cache/$$.js"
trap 'rm .cache/$$.js' EXIT
set -- node --enable-source-maps --test-reporter=spec ".cache/$$.js"

# Chromium calls home, so give it only loopback, where permitted.
for flags in --net "--net --map-root-user"; do
    # shellcheck disable=SC2086
    if unshare $flags ip link set lo up 2>/dev/null; then
        unshare $flags sh -c 'ip link set lo up && exec "$@"' sh "$@"
        exit
    fi
done
"$@"
