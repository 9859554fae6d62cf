#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The status page, in Chromium. SCREENSHOT=FILE keeps a picture of it.
. "$(dirname "$0")/common.sh"
require node "${CHROMIUM:-chromium}"

# shellcheck disable=SC2016 # It is JavaScript.
look='(() => {
	const rows = (id) => [...document.getElementById(id).rows].map((r) => [...r.cells].map((c) => c.textContent));
	const seen = {
		title: document.querySelector("h1").textContent,
		faces: rows("faces"), tables: rows("tables"), drops: rows("drops"), routes: rows("routes"),
		figures: [...document.querySelectorAll(".figure")].map((e) => e.textContent),
		marked: document.querySelector("#topology circle[fill=none]").previousElementSibling.textContent,
		foreign: document.querySelectorAll("body img, body b, body script").length,
	};
	return parseFloat(seen.faces.find((face) => face[0] === "ab")[8]) > 0 && seen;
})()'
seen() { head -n 1 "$TMP/browser.log" | jq -r "$@"; }

fetch a /p
fetch a /p
reaches a /nowhere >/dev/null || true
spawn ping a "$NDNXDP" ping --state "$(router_state a)" --count 5000 --interval 20 /p
spawn browser a node "$ROOT/selftests/http/browser.js" "$URL" "$TMP/profile" "$look" \
	'document.body.classList.contains("stale") && document.getElementById("health").textContent'
wait_for_log browser '"value"' 100 || die "the page shows a rate for the port, and the topology"

check_equal "the node's name is text" "ndnxdp: $NODE" "$(seen .value.title)"
check_match "the topology marks this router" "^<img src=x onerror=alert\(1\)>: " "$(seen .value.marked)"
# shellcheck disable=SC2016 # They are jq's variables.
check "a face's name is text" seen -e --arg face "$FACE" '.value.faces | any(.[0] == $face)'
check "so is a prefix" seen -e '.value.routes | any(.[0] == "/%3Cscript%3E")'
check_equal "none of them made an element" 0 "$(seen .value.foreign)"
check "it shows drops by reason" seen -e '.value.drops | any(.[0] == "no_route" and .[2] == "3")'
check_match "table use" '^[1-9][0-9]+ of 1,000$' "$(seen '.value.tables[0][2]')"
check_match "and the hit ratio" '^[1-9][0-9]?\.[0-9]%$' "$(seen '.value.figures[3]')"
# shellcheck disable=SC2016
check_equal "it loads nothing from elsewhere, and has no error" '[]' \
	"$(seen -c --arg url "$URL" '(.requests | map(select(startswith($url) or . == "data:," | not))) + .errors')"

stop a
check "it says when the agent has gone" wait_for_log browser 'does not answer'
reap browser
