#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The demonstration shows what it claims.
. "$(dirname "$0")/../lib.sh"
require_root
require jq

mkdir "$TMP/work"
check "the demonstration succeeds" env BUILD="$BUILD" TMPDIR="$TMP/work" "$ROOT/scripts/demo.sh"
check_match "the hub alone stored the file" 'stored by: +hub \([0-9]{4} packets\)'$'\n' "$OUTPUT"
check_match "the hub answered" 'answered by: +hub \([0-9]{4} packets\)' "$OUTPUT"
check_match "trails led to the other consumer" 'led to Alice by: +hub .*west .*alice ' "$OUTPUT"
check "it leaves nothing behind" rmdir "$TMP/work"
