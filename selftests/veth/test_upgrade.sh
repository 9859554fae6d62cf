#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A router whose pins are of no use is rebuilt from its journal.
. "$(dirname "$0")/common.sh"
require bpftool

chain_add
chain_start
pins=$(router_state b)/bpf

stop b
rm "$pins/ndn_settings"
bpftool map create "$pins/ndn_settings" type array key 4 value 8 entries 1 name ndn_settings
start b
check "another layout means new tables" grep 'layout.*cache starts cold' "$TMP/b.log"
check "which forward" reaches a /p

stop b
umount "$pins"
start b
check "lost pins mean new tables" grep 'cache starts cold' "$TMP/b.log"
check "which forward" reaches a /p

stop b
start b --hash-seed 7
check "so does a new hash seed" grep 'hash seed.*cache starts cold' "$TMP/b.log"
stop b
start b --hash-seed 7
check "but not the same one" grep adopted "$TMP/b.log"
