#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Installs the built tree, or with --remove takes it away. Run it as: make install, make uninstall
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

: "${BUILD:?}" "${PREFIX:?}" "${SYSCONFDIR:?}" "${UNITDIR:?}"
prefix=${DESTDIR:-}$PREFIX
units=${DESTDIR:-}$UNITDIR
config=${DESTDIR:-}$SYSCONFDIR/ndnxdp/ndnxdp.yaml
completion=$prefix/share/bash-completion/completions/ndnxdp
doc=$prefix/share/doc/ndnxdp

# The configuration is the operator's, and stays.
if [[ ${1:-} == --remove ]]; then
	rm -rf "$prefix/bin/ndnxdp" "$prefix/lib/ndnxdp" "$completion" "$doc" \
		"$units"/{ndnxdp.service,run-ndnxdp-bpf.mount} \
		"$prefix"/share/man/man8/ndnxdp{,-*}.8 "$prefix/share/man/man5/ndnxdp.yaml.5"
	exit
fi

install -D "$BUILD/ndnxdp" "$prefix/bin/ndnxdp"
install -D -m 644 -t "$prefix/lib/ndnxdp" "$BUILD/ndnxdp.bpf.o" "$BUILD/user/doctor/pass.bpf.o"
install -D -m 644 packaging/completion.sh "$completion"
install -D -m 644 -t "$doc/docs" docs/*.md
install -D -m 644 -t "$doc/examples" examples/*
[[ ! -e README.md ]] || install -m 644 README.md "$doc"
[[ -e $config ]] || install -D -m 644 examples/ndnxdp.yaml "$config"
install -D -m 644 -t "$units" packaging/run-ndnxdp-bpf.mount
sed -e "s|@PREFIX@|$PREFIX|g" -e "s|@SYSCONFDIR@|$SYSCONFDIR|g" packaging/ndnxdp.service.in \
	>"$units/ndnxdp.service"
packaging/man.sh "$BUILD/ndnxdp" "$prefix/share/man"
