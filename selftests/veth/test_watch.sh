#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "stats --watch" turns the counters into rates.
. "$(dirname "$0")/common.sh"

# total FILTER: a rate, summed over the time that was watched.
total() { jq -s "map(($1) * .interval_s) | add | round" "$TMP/watch.log"; }

ns_add a b
veth_add a ab b ba
start a ab
start b ba
serve b /p
router a route add /p ab
reaches a /p 5 >/dev/null

spawn watch a "$NDNXDP" stats --state "$(router_state a)" --watch --json --interval 0.1
wait_for_log watch interval_s
reaches a /p 20 >/dev/null
reaches a /nowhere 3 >/dev/null || true
wait_until 15 prints 3 total .drops.no_route || true
check "it ends on a signal" stop watch
check_equal "rates add up to what passed meanwhile" "20 20 3" \
	"$(total '.faces[] | select(.name == "ab") | .out.interests') $(
		total '.faces[] | select(.name == "ab") | .in.data') $(total .drops.no_route)"
check_status "the table shows each face" 0 'hit ratio.*PER SECOND.*ab +0 +0' \
	router a stats --watch --interval 0.1 --count 1
check_status "--count needs --watch" 2 'needs --watch' router a stats --count 1

spawn watch a "$NDNXDP" stats --state "$(router_state a)" --watch --interval 0.1
wait_for_log watch 'PER SECOND'
router_stop a
check_status "it ends when the router does" 1 '' reap watch
check_match "and says why" 'no router in' "$(<"$TMP/watch.log")"
