#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The cases run and check their own work. How fast they are is not tested.
. "$(dirname "$0")/common.sh"

check_status "an unknown case is refused" 2 'no case "hit".*--list' "$NDNXDP" bench hit
check_status "so is a CPU that is not there" 2 'CPU 1023' "$NDNXDP" bench --cpu 1023 floor

check "cases run" bench --run-option=--cache=4096 \
	floor hits forward latency udp/6 tc size/8000 scheme/betw
check_equal "hits are hits, in XDP" "true xdp floor" "$(result hits '"\(.hit_ratio == 1) \(.path) \(.base)"')"
check_equal "forwarding has none" true "$(result forward '.hit_ratio == 0')"
check_equal "the TC case takes TC" tc "$(result tc/forward .path)"
check_equal "a rate comes with its target" true "$(result udp/6/hits '.met == (.ratio >= .at_least)')"
check_equal "bits agree with packets" 1117 "$(result floor '.gbit_per_s * 1e9 / 8 / .packets_per_s | round')"
check_equal "percentiles are in order" true \
	"$(jq -n "0 < $(result latency/hits/128/p50) and $(result latency/hits/128/p50) <= $(result latency/hits/128/p99)")"

check_status "hits that are not hits fail" 1 'reached the producer, where all should hit' \
	bench --run-option=--cache=0 hits
check_status "a router that does not start says why" 1 'unknown scheme' \
	bench --run-option=--scheme=bogus forward

# shellcheck disable=SC2016 # The forwarder's shell expands these.
check "another forwarder is driven by its command" bench other --forwarder \
	"$(printf %q "$NDNXDP")"' run --mode generic up down &
	until '"$(printf %q "$NDNXDP")"' route add "$BENCH_PREFIX" up; do sleep 0.1; done; wait'
check_equal "and compared with" other/forward "$(result other/forward/ndnxdp .base)"

children() { cat "/proc/$1/task/$1/children"; }
has_child() { [[ $(children "$1") ]]; }

spawn long - "$NDNXDP" bench --seconds 30 hits
wait_until 30 has_child "${PIDS[long]}"
read -r child _ <<<"$(children "${PIDS[long]}")"
folder=$(grep -o '/tmp/ndnxdp-bench\.[^/]*' "/proc/${PIDS[long]}/mounts" | tail -n 1)
check_status "a signal ends a run" 1 '' stop long
check "and its router" not test -e "/proc/$child"
check "and removes its folder" not test -e "$folder"
