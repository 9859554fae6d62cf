#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The Debian package, unpacked away from the checkout: its router runs with only the capabilities
# of its systemd unit, and its man pages and completion cover every command.
# time limit: 480
. "$(dirname "$0")/../veth/common.sh"
require dpkg-deb dpkg-shlibdeps setpriv systemd-analyze man

in_tree() { make --silent --no-print-directory -C "$ROOT" BUILD="$BUILD" --old-file=all "$@"; }

dpkg-deb --extract "$(in_tree deb | tail -n 1)" "$TMP/root"
cd "$TMP"
NDNXDP=$TMP/root/usr/bin/ndnxdp
unit=$TMP/root/lib/systemd/system/ndnxdp.service
config=$TMP/root/etc/ndnxdp/ndnxdp.yaml
capabilities=$(sed -n 's/^CapabilityBoundingSet=//p' "$unit" | tr 'A-Z ' 'a-z,' | sed 's/cap_/+/g')

# service_start CAPABILITIES [OPTION]...: does for router b what the units do.
service_start() {
	local state
	state=$(router_state b)
	mkdir -p "$state/bpf"
	mountpoint -q "$state/bpf" || mount -t bpf -o mode=0700 bpf "$state/bpf"
	spawn b b setpriv --bounding-set "-all,$1" --no-new-privs "$NDNXDP" run --state "$state" \
		--config "$config" "${@:2}"
	wait_for_log b '\bready\b'
}

sed -i "s|=/usr/bin/|=$TMP/root/usr/bin/|" "$unit"
check_status "systemd accepts the unit" 0 '^$' env MANPATH="$TMP/root/usr/share/man" \
	systemd-analyze verify "$unit"

chain_add
on_exit router b stop
start a --scheme none ab
start c --scheme none cb
check "the router starts with the unit's capabilities" service_start "$capabilities" --cache 1000 ba bc
router a route add /p ab
router b route add /p bc
serve c /p/v=1
check_chain bc
check "it reloads" router b reload
stop b KILL || true
check "a new agent starts with them" service_start "$capabilities" --cache 1000 ba bc
check "and has kept the cache" fetch b /p/v=1
program=$(xdp_id b ba)
stop b
check "they suffice to replace the programs" service_start "$capabilities" --cache 2000 ba bc
check "which it did" test "$(xdp_id b ba)" -gt "$program"
in_ns c ip link set dev cb xdp off
eventually "and to notice a peer's change" tc face b bc .path
check "doctor finds the packaged object for such a peer" \
	grep -F "obj $TMP/root/usr/lib/ndnxdp/pass.bpf.o" <(router b doctor bc)
in_ns c ip link set dev cb xdp obj "$TMP/root/usr/lib/ndnxdp/ndnxdp.bpf.o" sec xdp
eventually "the packaged data path attaches by hand" up face c cb .state
router_stop b
check_equal "stop removes the router" "none" "$(xdp_id b ba)"
for needed in bpf perfmon net_admin; do
	check "it does not start without CAP_${needed^^}" not service_start "$capabilities,-$needed" ba
done

# offered WORD...: what the shell offers for the last word.
offered() {
	COMP_WORDS=(ndnxdp "$@") COMP_CWORD=$#
	_ndnxdp "$NDNXDP" "${*: -1}" || true
	echo "${COMPREPLY[*]}"
}

# Prints each command or option that a man page or the completion lacks.
gaps() {
	local words name option
	"$NDNXDP" --help | awk -F '   *' '/^  / { print $2 }' | while read -ra words; do
		name=${words[*]}
		zcat "$TMP/root/usr/share/man/man8/ndnxdp-${name// /-}.8.gz" | tr -d '\134' >"$TMP/page"
		echo " $(offered "${words[@]}" --) " >"$TMP/offered"
		for option in $("$NDNXDP" "${words[@]}" --help | awk '/^  --/ { print $1 }'); do
			[[ $(<"$TMP/page") == *".B $option"* && $(<"$TMP/offered") == *" $option "* ]] ||
				echo "$name $option"
		done
	done
}

# shellcheck source=packaging/completion.sh
. "$TMP/root/usr/share/bash-completion/completions/ndnxdp"
check_equal "man pages and completion have every option" "" "$(gaps 2>&1)"
check_equal "nouns, verbs and choices complete" "route add multicast" \
	"$(offered rou) $(offered route a) $(offered strategy set /p m)"
# shellcheck disable=SC2016 # It is the face's name.
router a face add udp://127.0.0.1:7000 --name 'x$(true)'
# shellcheck disable=SC2016
check_equal "so do faces, as text" 'x\$\(true\)' \
	"$(offered --state "$(router_state a)" route add --cost 1 /p x)"
for page in man8/ndnxdp.8 man8/ndnxdp-run.8 man8/ndnxdp-face-add.8 man5/ndnxdp.yaml.5; do
	check_equal "$page renders without a warning" "" \
		"$(MANWIDTH=120 man --warnings --local-file "$TMP/root/usr/share/man/$page.gz" 2>&1 >/dev/null)"
done

in_tree install DESTDIR="$TMP/stage" PREFIX=/opt/ndn
check "make install follows PREFIX and DESTDIR" grep -x \
	'ExecStart=/opt/ndn/bin/ndnxdp run --config /opt/ndn/etc/ndnxdp/ndnxdp.yaml' \
	"$TMP/stage/opt/ndn/lib/systemd/system/ndnxdp.service"
in_tree uninstall DESTDIR="$TMP/stage" PREFIX=/opt/ndn
check_equal "make uninstall leaves only the configuration" "$TMP/stage/opt/ndn/etc/ndnxdp/ndnxdp.yaml" \
	"$(find "$TMP/stage" -type f)"
