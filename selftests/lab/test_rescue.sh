#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# With the origin dead and every cache erased, a consumer gets a file from another consumer.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
. "$(dirname "$0")/common.sh"

nodes=(origin hub relay alice bob)
everywhere() { for node in "${nodes[@]}"; do at "$node" "$@" >/dev/null; done; }
failed() { lab list --json | jq -r '[.nodes[] | (select(.failed).name), (.interfaces[] | select(.failed).name)] | join(" ")'; }
sent() { at "$1" face list --json | jq --arg name "to-$2" '.[] | select(.name == $name).out.interests'; }
pings() { at "$1" ping /files/f --count 1 "${@:2}"; }

# The hub's second way to the origin is by the relay.
printf '%s\n' '[nodes]' 'origin: prefix=/files' 'relay: _' 'hub: _' 'alice: _' 'bob: _' '[links]' \
	origin:hub origin:relay relay:hub hub:alice hub:bob >"$TMP/net.conf"
echo 'rescue: sit:2' >"$TMP/routers.yaml"
lab up "$TMP/net.conf" --config "$TMP/routers.yaml" --sit-prefix /files --scheme lce 2>/dev/null
head -c 300000 /dev/urandom >"$TMP/file"
serve_at origin origin /files/f "$TMP/file"

check "a link fails" lab fail relay ORIGIN
check "and so does a node" lab fail relay
check_equal "lab list shows both" "to-relay relay to-origin" "$(failed)"
check_status "a failed node is cut off" 1 '1 nacked' pings relay
lab heal relay
check "a healed node uses the next hop that remains" pings relay
check_equal "as its link stays failed" "0 1" "$(sent relay origin) $(sent relay hub)"
lab heal origin relay
pings relay >/dev/null
check_equal "until that is healed too" "1 1" "$(sent relay origin) $(sent relay hub)"
check_status "only a link can fail as one" 1 'no link joins' lab fail alice bob

spawn keeper - "$NDNXDP" --state "$LAB" lab exec alice ndnxdp get /files/f --keep --output "$TMP/kept"
check "alice fetches the file and keeps it" wait_for_log keeper keeping
check_status "which leaves a trail" 0 '/files/f/v=[0-9]+ .*to-alice' at hub sit list
stop origin KILL || true
lab fail origin
everywhere cs erase /
check "with sit:2, bob gets the whole file" get_equals bob /files/f "$TMP/file"
check "by trails" test "$(counter hub trails_followed)" -gt 200
check_status "a copy does not answer for the producer" 1 '0 received' pings alice --timeout 300
check_status "nor for what it lacks" 1 'cannot get' at alice get /files/f/v=1 --timeout 1000

echo 'rescue: none' >"$TMP/routers.yaml"
everywhere reload
everywhere cs erase /
check_status "with none, he does not" 1 'no route' at bob get /files/f
check "the keeper ends on a signal" stop keeper
check_match "having answered every segment" 'answered 2[0-9]{2} Interests and refused [1-9]' "$(cat "$TMP/keeper.log")"
