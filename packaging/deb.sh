#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Builds a Debian package of the built tree, and prints its path. Run it as: make deb
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

version=$1
for tool in dpkg-deb dpkg-shlibdeps; do
	command -v "$tool" >/dev/null && continue
	echo "deb: $tool is missing; run \"sudo apt-get install dpkg-dev\"" >&2
	exit 1
done
architecture=$(dpkg --print-architecture)
package=$BUILD/ndnxdp_${version}_$architecture.deb
maintainer=${DEB_MAINTAINER:-The ndnxdp developers <ndnxdp@example.org>}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/ndnxdp

DESTDIR=$root PREFIX=/usr SYSCONFDIR=/etc UNITDIR=/lib/systemd/system packaging/install.sh
strip --remove-section=.comment "$root/usr/bin/ndnxdp"
install -m 644 packaging/deb/copyright "$root/usr/share/doc/ndnxdp"
printf 'ndnxdp (%s) unstable; urgency=medium\n\n  * Built from source.\n\n -- %s  %s\n' "$version" \
	"$maintainer" "$(date -R ${SOURCE_DATE_EPOCH:+--date "@$SOURCE_DATE_EPOCH"})" \
	>"$root/usr/share/doc/ndnxdp/changelog"
gzip -9n "$root"/usr/share/man/*/* "$root/usr/share/doc/ndnxdp/changelog"

install -D -m 644 /dev/stdin "$root/usr/share/lintian/overrides/ndnxdp" \
	<<<'ndnxdp: binary-from-other-architecture [usr/lib/ndnxdp/*.bpf.o]'
install -D -t "$root/DEBIAN" packaging/deb/{postinst,prerm,postrm}
echo /etc/ndnxdp/ndnxdp.yaml >"$root/DEBIAN/conffiles"
(cd "$root" && find lib usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
echo 'Source: ndnxdp' >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/ndnxdp")
cat >"$root/DEBIAN/control" <<CONTROL
Package: ndnxdp
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk "$root" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: iproute2, ethtool
Section: net
Priority: optional
Description: Named Data Networking router whose data path runs in XDP
 Forwards and caches NDN packets in the kernel, over Ethernet and UDP, and
 places copies by the centrality of each router. It comes with a planner,
 a simulator and a lab of network namespaces. It needs Linux 6.1 or later.
CONTROL
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >/dev/null
echo "$package"
