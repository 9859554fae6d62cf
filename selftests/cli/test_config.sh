#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "run --check" reads a configuration file as it is meant, or names the line and the cause.
. "$(dirname "$0")/../lib.sh"
require jq iconv

cd "$TMP"
shown() { "$NDNXDP" run --check --json --config "$@" | jq -cS .; }

# refused DESCRIPTION PATTERN TEXT: one line, which begins with the file's name.
refused() {
	printf '%b\n' "$3" >bad.yaml
	check_status "$1" 1 "^ndnxdp: bad.yaml:$2[^"$'\n'"]*\$" "$NDNXDP" run --check --config bad.yaml
}

mkdir etc
printf '[nodes]\nzürich: _\nbern: prefix=/b\n[links]\nzürich:bern\n' >etc/net.conf
cat >etc/router.yaml <<'YAML'
# A comment.
topology: net.conf
node: zürich
cache_large: 10
udp-multicast: yes
sit-prefix: [/a, /b]
region: /one
routes:
  - {prefix: /z, face: far, cost: 3}
  - prefix: ndn:/a b
    face: eth0
ports: [eth0=bern]
faces:
  - uri: udp://192.0.2.1
    name: far
strategies:
  /z: multicast
YAML
expected=$(jq -cS . <<'JSON'
{ "topology": "etc/net.conf", "node": "zürich", "cache-large": 10, "udp-multicast": true,
  "sit-prefix": ["/a", "/b"], "region": ["/one"], "strategies": { "/z": "multicast" },
  "faces": [{ "uri": "dev://eth0", "neighbour": "bern" }, { "uri": "udp4://192.0.2.1:6363", "name": "far" }],
  "routes": [{ "prefix": "/z", "face": "far", "cost": 3 }, { "prefix": "/a%20b", "face": "eth0", "cost": 0 }] }
JSON
)
check_equal "a file is read, with paths from its own folder" "$expected" "$(shown etc/router.yaml)"
echo "$expected" >again.yaml
check_equal "what --json shows reads as the same" "$expected" "$(shown again.yaml)"
sed 's/$/\r/' etc/router.yaml | iconv -f utf-8 -t utf-16 >etc/windows.yaml
check_equal "so does UTF-16 with CRLF" "$expected" "$(shown etc/windows.yaml)"
check_equal "flags win, lists too" '[5,["/c"]]' \
	"$(shown etc/router.yaml --cache-large 5 --sit-prefix /c | jq -c '[."cache-large", ."sit-prefix"]')"
check_status "a file of comments is valid" 0 valid "$NDNXDP" run --check --config <(echo '# none')
check_status "an empty one is not" 1 'is empty' "$NDNXDP" run --check --config /dev/null
check_status "the example is valid" 0 valid "$NDNXDP" run --check --config "$ROOT/examples/ndnxdp.yaml"
for option in $("$NDNXDP" run --help | grep -oP '^  --\K(?!(config|check|json) )[a-z-]+'); do
	grep -Eq "^(# ?)?$option:" "$ROOT/examples/ndnxdp.yaml" || missing+=" $option"
done
check_equal "which shows every option of run" "" "${missing:-}"

refused "an unknown key" '2:1: unknown key "cash"' 'scheme: lce\ncash: 5'
refused "a bad number" '1:8: cache is "12k"; expected a whole number' 'cache: 12k'
refused "a bad scheme" '1:9: unknown scheme "best"' 'scheme: best'
refused "a bad switch" '1:10: largest is "maybe"' 'largest: maybe'
refused "no value" '1:7: cache has no value' 'cache:'
refused "a list for one value" '1:8: cache takes a single value' 'cache: [1, 2]'
refused "a key twice" '3:1: sit_prefix is given twice, first on line 1' 'sit-prefix: /a\n\nsit_prefix: /b'
refused "no space after the colon" '1:1: expected lines like' 'cache:5'
refused "a tab" '2:1: .*indent with spaces' 'ports:\n\t- eth0'
refused "an open quote" '3:1: .*from line 1' 'node: "a\ncache: 5'
refused "a control character" '2:7: control characters' 'cache: 5\nnode: \001'
refused "an alias" '2:6: aliases' 'cache: &n 5\npit: *n'
refused "two documents" '2:1: a second document' 'cache: 5\n---\ncache: 6'
refused "deep nesting" '1:9: a port takes a single value' "ports: $(printf '[%.0s' {1..5000})"
refused "a bad URI" '2:10: .*must begin with' 'faces:\n  - uri: 192.0.2.1'
refused "a face without a URI" '2:5: this item has no uri' 'faces:\n  - name: x'
refused "a bad face name" '3:11: name "300"' 'faces:\n  - uri: dev://a\n    name: 300'
refused "a name twice" '3:5: the name "a" belongs to dev://a' 'ports: a\nfaces:\n  - {uri: "dev://b", name: a}'
refused "a missing dash" '4:5: prefix is given twice' 'routes:\n  - prefix: /a\n    face: x\n    prefix: /b'
refused "a route by no face" '3: there is no face "eth1"' 'ports: eth0\nroutes:\n  - {prefix: /a, face: eth1}'
refused "a route twice" '4: this route is on line 3' 'ports: a\nroutes:\n- {prefix: /a, face: a}\n- {prefix: /a, face: a}'
refused "a bad prefix" '1:18: .*%zz' 'routes: {prefix: /%zz, face: a}'
refused "a bad strategy" '2:7: .*best-route or multicast' 'strategies:\n  /a: flood'
refused "settings that do not fit" '2: scheme betw needs topology' '\nscheme: betw'
refused "an unknown node" '2: .*no node "x"' 'topology: string:3\nnode: x'
refused "a neighbour that is none" '3: "n2" is no neighbour' 'topology: string:3\nnode: n0\nports: a=n2'
echo short >key
refused "a weak key" '1: the key in key has 5 bytes' 'key-file: key'
echo 'a key that is long enough' >key
printf 'name,popularity\n/a,much\n' >popularity.csv
check_status "the popularity file is checked too" 1 'popularity.csv:2' "$NDNXDP" run --check \
	--topology string:3 --node n1 --scheme nice --key-file key --popularity popularity.csv
