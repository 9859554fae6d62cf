#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Installs what "make demo" or "make test" needs and the machine lacks.
set -euo pipefail
cd "$(dirname "$0")/.."

demo_packages=(
	gcc libc6-dev make clang bpftool pkgconf
	libbpf-dev libelf-dev zlib1g-dev libigraph-dev libjansson-dev libevent-dev libmnl-dev
	nettle-dev uthash-dev libyaml-dev libpcap-dev
	iproute2 ethtool jq
)
test_packages=(
	libcmocka-dev libasan8 libubsan1
	qemu-system-x86 busybox-static cpio xz-utils kmod
	mcl tcpdump tcpreplay tshark chromium curl
	libclang-rt-dev dpkg-dev systemd man-db
	clang-format clang-tidy shellcheck
)
peers=selftests/interop

say() { echo "setup: $*" >&2; }

die() {
	say "$@"
	exit 1
}

# Shows a command's output only if it fails.
quietly() {
	local output
	output=$("$@" 2>&1 </dev/null) && return
	tail -n 20 <<<"$output" >&2
	return 1
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status} ' "$1" 2>/dev/null) == installed* ]]; }

is_debian() {
	grep -qx ID=debian /etc/os-release 2>/dev/null &&
		! grep -Eqx 'VERSION_ID="([0-9]|1[01])"' /etc/os-release
}

install_packages() {
	local package missing=() apt=(apt-get -qq -o DPkg::Lock::Timeout=120)

	for package; do is_installed "$package" || missing+=("$package"); done
	((${#missing[@]})) || return 0
	if ! is_debian; then
		say "packages are installed on Debian 12 and later only;" \
			"if what follows fails, install your system's equivalents of: ${missing[*]}"
		return
	fi
	((EUID == 0)) || die "installing ${missing[*]} needs root; run \"sudo make $target\""
	say "installing ${missing[*]}"
	# One unreachable source fails the update, yet the others may have all that we need.
	quietly "${apt[@]}" update || say "could not update every package list; trying anyway"
	DEBIAN_FRONTEND=noninteractive quietly "${apt[@]}" install -y --no-install-recommends \
		"${missing[@]}" || die "apt-get failed; mend what it reports above and try again"
}

# Installs a folder's locked npm packages, unless that same lock file is installed already.
install_modules() {
	local folder=$1 what=$2 stamp=$1/node_modules/.installed-lock.json

	! cmp -s "$folder/package-lock.json" "$stamp" || return 0
	say "installing $what from npm"
	(cd "$folder" && quietly npm ci --ignore-scripts --no-audit --no-fund) ||
		die "\"npm ci\" failed in $folder; mend what it reports above and try again"
	cp "$folder/package-lock.json" "$stamp"
}

install_peers() {
	if ! command -v npm >/dev/null; then
		say "npm is missing, so the tests with NDNts will be skipped"
		return
	fi
	install_modules "$peers" NDNts
	# Debian 12 has Node.js 18.
	"$peers/node.sh" --version >/dev/null 2>&1 || install_modules "$peers/node" "Node.js 20"
	"$peers/node.sh" --version >/dev/null
}

target=${1:-}
case $target in
demo)
	install_packages "${demo_packages[@]}"
	;;
test)
	command -v npm >/dev/null || test_packages+=(nodejs npm ca-certificates)
	install_packages "${demo_packages[@]}" "${test_packages[@]}"
	install_peers
	;;
*)
	echo "usage: $0 demo|test" >&2
	exit 2
	;;
esac
