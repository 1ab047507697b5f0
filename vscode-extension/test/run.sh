#!/bin/sh
# Runs Node 24 from install-editor.sh with the arguments given.
set -eu

node="$PWD/.vscode-test/node/bin/node"

# The editor has no password and Chromium calls home, so give them only loopback, where permitted.
for flags in --net "--net --map-root-user"; do
    # shellcheck disable=SC2086
    if unshare $flags ip link set lo up 2>/dev/null; then
        exec unshare $flags sh -c 'ip link set lo up && exec "$@"' sh "$node" "$@"
    fi
done
exec "$node" "$@"
