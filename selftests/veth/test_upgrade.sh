#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A router whose pins are of no use is rebuilt from its journal.
. "$(dirname "$0")/common.sh"
require bpftool

chain_add
chain_start
pins=$(router_state b)/bpf

# The layout's version is the first word of the settings.
version_change() {
	local settings=(pinned "$pins/ndn_settings" key 0 0 0 0)
	# shellcheck disable=SC2046 # A byte to a word.
	bpftool map update "${settings[@]}" value 255 $(bpftool -j map lookup "${settings[@]}" | jq -r '.value[1:][]')
}

whole_of_b() { router b face list --json | jq -c 'map({ id, name, uri })' && routes b && router b strategy list; }

router b face add udp://10.0.2.3 --name far
router b route add /far far --cost 3
router b strategy set /m multicast
before=$(whole_of_b)
fetch a /p/v=1
stop b KILL || true
version_change
check_status "commands do not misread another layout" 1 "another version's" router b stats
start b
check "another version means new tables" grep 'layout.*cache starts cold' "$TMP/b.log"
check_equal "with the same faces, routes and strategies" "$before" "$(whole_of_b)"
check_equal "and an empty cache" 0 "$(counter b .cs_entries)"
check "they forward" fetch a /p/v=1

stop b
rm "$pins/ndn_settings"
bpftool map create "$pins/ndn_settings" type array key 4 value 8 entries 1 name ndn_settings
start b
check "so do settings of another size" grep 'layout.*cache starts cold' "$TMP/b.log"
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
