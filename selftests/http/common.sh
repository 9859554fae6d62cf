# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Routers a and b. Router a serves HTTP, and has names that would be markup if they could.
# shellcheck source=selftests/veth/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../veth/common.sh"

NODE='<img src=x onerror=alert(1)>'
FACE='"}<b>\n&amp;'

cat >"$TMP/net.graphml" <<'XML'
<graphml><key id="p" for="node" attr.name="prefix"/><graph>
<node id="&lt;img src=x onerror=alert(1)&gt;"/><node id="b"><data key="p">/p</data></node>
<node id="c"/><node id="d"/>
<edge source="&lt;img src=x onerror=alert(1)&gt;" target="b"/>
<edge source="b" target="c"/><edge source="b" target="d"/><edge source="c" target="d"/>
</graph></graphml>
XML
ns_add a b
veth_add a ab b ba
start a --topology "$TMP/net.graphml" --node "$NODE" --scheme lce --http 127.0.0.1:0 ab=b
start b ba
serve b /p
router a face add udp://127.0.0.1:7000 --name "$FACE"
router a route add '/<script>' "$FACE"
# shellcheck disable=SC2034
URL=$(grep -o 'http://.*' "$TMP/a.log")
