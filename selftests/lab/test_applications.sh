#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# serve, get and ping as users run them, across three routers.
. "$(dirname "$0")/../lib.sh"
require_root
require jq script
. "$(dirname "$0")/common.sh"

printf '[nodes]\nfar: prefix=/p\nmid: _\nnear: _\n[links]\nfar:mid\nmid:near\n' >"$TMP/line.conf"
lab up "$TMP/line.conf" --cache 16384 2>"$TMP/lab.log"
head -c 30000000 /dev/urandom >"$TMP/large"
head -c 300000 "$TMP/large" >"$TMP/small"
: >"$TMP/empty"

serve_at large far /p/large "$TMP/large"
check "a file larger than the caches arrives whole" get_equals near /p/large "$TMP/large"
serve_at empty far /p/empty "$TMP/empty"
check "so does an empty one" get_equals near /p/empty "$TMP/empty"
serve_at pipe far /p/pipe <(echo piped)
check_equal "a pipe is served, and get writes to standard output" piped "$(at near get /p/pipe --quiet)"
check_status "a full disk is an error" 1 'No space left' at near get /p/pipe --output /dev/full
check_status "a terminal gets a progress bar" 0 '\[[# ]{30}\] +[0-9]+%' \
	lab exec near env TERM=xterm script -qec "ndnxdp get /p/pipe --output '$TMP/copy'" /dev/null

check_equal "ping counts the answers" '[3,3,0,true]' "$(at near ping /p/large --count 3 --interval 5 --json |
	jq -c '[.sent, .received, .loss_ratio, .rtt_ms.min > 0]')"
check_status "ping fails without a route" 1 'reason=NoRoute' at near ping /nowhere --count 1
check_status "and so does get" 1 'no route' at near get /nowhere
spawn ping - "$NDNXDP" --state "$LAB" lab exec near ndnxdp ping /p/large
wait_for_log ping content
check "an interrupted ping succeeds" stop ping INT
check "and prints its summary" grep -q ' 0% lost' "$TMP/ping.log"

serve_at old far /p/news/v=1 "$TMP/small" --freshness 1
check_status "get discovers the version" 0 'got /p/news/v=1:' get_equals near /p/news "$TMP/small"
check "serve exits cleanly on SIGINT" stop old INT
check "without the producer, get --fresh soon fails" wait_until 10 not at near get /p/news --fresh --output /dev/null
check_status "and get takes the stale copy, saying so" 0 'may be stale' get_equals near /p/news "$TMP/small"
serve_at new far /p/news/v=2 "$TMP/empty"
check "a new version replaces it" wait_until 10 get_equals near /p/news "$TMP/empty"
check "and the old one can still be named" get_equals near /p/news/v=1 "$TMP/small"

mkdir "$TMP/out"
kill -STOP "${PIDS[large]}"
has_draft() { [[ $(ls -A "$TMP/out") ]]; }
spawn get - "$NDNXDP" --state "$LAB" lab exec near ndnxdp get /p/large/silent --output "$TMP/out/file" --timeout 60000
wait_until 10 has_draft
check "an interrupted get fails" not stop get
check "and leaves no file" not has_draft
kill -CONT "${PIDS[large]}"

check_status "a bad name is misuse" 2 'must start with a slash' at near get p/large
check_status "a missing file is named" 1 'missing: No such file' at far serve /p "$TMP/missing"
check_status "too large a segment gets the limit" 1 'the most is [0-9]+' at far serve /p "$TMP/small" --size 8800
check_status "a missing socket is named" 1 'no forwarder listens on .*/none' at near ping /p --socket "$TMP/none"
