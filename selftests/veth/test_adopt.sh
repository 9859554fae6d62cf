#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The kernel forwards without an agent, and the next agent takes over and upgrades it under load.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"
require bpftool

faces_of_b() { router b face list --json | jq -c 'map({ id, name, uri, state, mode })'; }
programs_of_b() { xdp_id b ba && xdp_id b bc && in_ns b tc filter show dev ba ingress | grep -oP ' id \K[0-9]+'; }
unloaded() { for id; do ! bpftool prog show id "$id" || return; done; }

chain_add
chain_start
router b face add udp://10.0.2.3 --name c
router c face add udp://10.0.2.2
router b route add /p/ping c
router b strategy set /m multicast
eventually "pings will go by UDP" "$FAST_PATH" face b c .path
faces=$(faces_of_b) routes=$(routes b) programs=$(programs_of_b)

stop b KILL || true
check "an object crosses a router whose agent was killed" fetch a /p/v=1
check "which cached it" test "$(counter b .cs_entries)" -gt 100
check_equal "its faces are listed" "$faces" "$(faces_of_b)"
check_equal "its routes" "$routes" "$(routes b)"
check_status "and its strategies" 0 '/m +multicast' router b strategy list
check_status "a change needs an agent" 1 'no agent is running' router b route add /q bc

load_start
start b ba bc
check "a new agent adopts the router" grep adopted "$TMP/b.log"
# shellcheck disable=SC2086 # One id to a word.
check "and its programs take the place of the old" wait_until 15 unloaded $programs
load_flows
stop b KILL || true
load_flows
start b
load_check
check_equal "faces and routes are as they were" "$faces $routes" "$(faces_of_b) $(routes b)"

stop b
start b --cache 500
check "other sizes mean a cold cache" grep 'cache starts cold' "$TMP/b.log"
check_equal "in new tables" "500 0" "$(counter b '"\(.cs_capacity) \(.cs_entries)"')"
check_equal "with the same faces and routes" "$faces $routes" "$(faces_of_b) $(routes b)"
check "which forward" reaches a /p

stop c KILL || true
check_match "a dead agent's applications are listed" '/p.* app' "$(routes c)"
start c --scheme none
check_equal "and the next agent drops their routes" "" "$(routes c)"
