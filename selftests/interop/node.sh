#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs a Node.js that is new enough for NDNts: the machine's, or the one that setup.sh installed.
oldest=v20.18.0

for node in node "$(dirname "$0")"/node/node_modules/node-linux-*/bin/node; do
	version=$("$node" --version 2>/dev/null) || continue
	if printf '%s\n' "$oldest" "$version" | sort --check=quiet --version-sort; then
		exec "$node" "$@"
	fi
done
echo "NDNts needs Node.js $oldest or later; run \"scripts/setup.sh test\"" >&2
exit 127
