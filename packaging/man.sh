#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Usage: PREFIX=... SYSCONFDIR=... packaging/man.sh PROGRAM MAN_FOLDER
#
# Writes the man pages from the program's own help, so that they cannot fall behind it.
set -euo pipefail

program=$1 folder=$2
here=$(dirname "$0")
version=$("$program" --version)
day=$(date --utc +%F ${SOURCE_DATE_EPOCH:+--date "@$SOURCE_DATE_EPOCH"})

escape() { sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/^[.']/\\\\\\&&/"; }
heading() { printf '.TH "%s" %s %s "%s"\n.nh\n.ad l\n' "${1^^}" "$2" "$day" "$version"; }

# Reads a command's help. Indented lines keep their layout.
command_page() {
	heading "ndnxdp-${1// /-}" 8
	escape | awk -v name="ndnxdp\\\\-${1// /\\\\-}" '
	NR == 1 { sub(/^Usage: /, ""); usage = $0; next }
	NR == 2 {
		print ".SH NAME\n" name " \\- " substr($0, 1, length - 1)
		print ".SH SYNOPSIS\n" usage "\n.SH DESCRIPTION"
	}
	laid_out && !/^  / { print ".EE"; laid_out = 0 }
	/^$/ { gap = 1; next }
	/^Options:$/ { options = 1; next }
	options {
		if (options++ == 1) print ".SH OPTIONS"
		split($0, column, /   */)
		print ".TP\n.B " column[2] "\n\\&" column[3]
		next
	}
	gap { print ".PP"; gap = 0 }
	/^  / && !laid_out { print ".EX"; laid_out = 1 }
	{ print }
	END { print ".SH SEE ALSO\n.BR ndnxdp (8)" }'
}

command_list() {
	"$program" --help | escape | awk -F '   *' '
	/^[A-Z][a-z]+:$/ { print ".SS " substr($0, 1, length - 1) }
	/^  / { page = $2; gsub(/ /, "\\-", page); print ".TP\n.BR ndnxdp\\-" page " (8)\n" $3 "." }'
}

# template FILE: the standard input takes the place of the line @INSERT@.
template() {
	local text
	text=$(sed -e "s|@PREFIX@|$PREFIX|g" -e "s|@SYSCONFDIR@|$SYSCONFDIR|g" "$here/$1")
	printf '%s\n' "${text%@INSERT@*}$(cat)${text#*@INSERT@}"
}

mkdir -p "$folder"/man{5,8}
"$program" --help | awk -F '   *' '/^  / { print $2 }' | while read -r -a words; do
	name=${words[*]}
	"$program" "${words[@]}" --help | command_page "$name" >"$folder/man8/ndnxdp-${name// /-}.8"
done
{
	heading ndnxdp 8
	command_list | template ndnxdp.8.in
} >"$folder/man8/ndnxdp.8"
{
	heading ndnxdp.yaml 5
	escape <"$here/../examples/ndnxdp.yaml" | template ndnxdp.yaml.5.in
} >"$folder/man5/ndnxdp.yaml.5"
