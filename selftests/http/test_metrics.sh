#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# /metrics, and how the HTTP server treats its clients.
. "$(dirname "$0")/common.sh"
require curl

get() { in_ns a curl --silent --max-time 10 --noproxy '*' "${@:2}" "$URL$1"; }
status_of() { get "$@" --output /dev/null --write-out '%{http_code}'; }
metric() { get metrics | grep -F -- "$1 " | grep -v '^#' | awk '{ print $NF }'; }
descriptors() { find "/proc/${PIDS[a]}/fd" -mindepth 1 | wc -l; }

fetch a /p
fetch a /p
reaches a /nowhere >/dev/null || true
eventually "hits are those of stats" "$(counter a .cs_hits)" metric ndnxdp_cs_hits_total
check "and there were some" test "$(counter a .cs_hits)" -gt 100
eventually "drops have their reason" 3 metric 'ndnxdp_drops_total{reason="no_route"}'
eventually "faces have their traffic" "$(face a ab .in.data)" \
	metric "ndnxdp_face_data_total{id=\"$(face a ab .id)\",face=\"ab\",direction=\"in\"}"
eventually "tables have their use" "$(counter a .cs_entries)" metric 'ndnxdp_table_entries{table="cs"}'
in_ns a ip link set dev ab down
eventually "a face that is down shows" 0 metric "ndnxdp_face_up{id=\"$(face a ab .id)\",face=\"ab\"}"

get metrics >"$TMP/metrics"
label='[a-z]+="([^"\\]|\\["\\])*"'
check_equal "every line is well formed" "" "$(grep -Ev \
	"^(# (HELP|TYPE) ndnxdp_[a-z0-9_]+ .+|ndnxdp_[a-z0-9_]+(\{$label(,$label)*\})? [0-9]+)$" "$TMP/metrics")"
check_equal "no family or series comes twice" "" "$(sed -E 's/ [0-9]+$//' "$TMP/metrics" | sort | uniq -d)"
check "a name stays inside its label" grep -F 'face="\"}<b>\\n&amp;"' "$TMP/metrics"
if command -v promtool >/dev/null; then check "promtool accepts it" promtool check metrics <"$TMP/metrics"; fi
check_equal "and inside its JSON string" "$NODE" "$(get status.json | jq -r .node)"

check_equal "POST is refused" 405 "$(status_of metrics --data x=1)"
check_equal "no file is served" 404 "$(status_of ../../etc/passwd --path-as-is)"
check_match "endless headers are refused" '^(000|4..)$' \
	"$(status_of metrics --header "X: $(printf %040000d 0)" || true)"
port=${URL##*:} before=$(descriptors)
# shellcheck disable=SC2016 # The inner shell expands it.
spawn idlers a bash -c 'for i in {1..300}; do exec {fd}<>"/dev/tcp/127.0.0.1/$0"; done; echo open; exec sleep 60' "${port%/}"
wait_for_log idlers open 60
check_equal "300 idle clients do not lock others out" 200 "$(status_of metrics)"
check "nor hold more than 64 descriptors" test "$(descriptors)" -le $((before + 64))

check_equal "it is off by default" "" "$(in_ns b ss -Hltn | grep -v ':6363 ' || true)"
check_status "a bad address is explained" 2 'like 127.0.0.1:9463' router b run --http example.org
on_exit in_ns a "$NDNXDP" stop --state "$TMP/second"
check_status "so is one that is taken" 1 'in use; choose another --http' \
	in_ns a "$NDNXDP" run --state "$TMP/second" --udp-port 7001 --http "${port%/}"
