# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Bash completion for ndnxdp. It reads the program's help, and so knows every command and option.

# Offers the lines of the standard input. A face's name is not ours, so nothing may expand it.
_ndnxdp_offer() {
	local line
	while IFS= read -r line; do
		[[ $line != "$current"* ]] || COMPREPLY+=("$(printf %q "$line")")
	done
}

# _ndnxdp_value PLACEHOLDER: offers what may stand for it.
_ndnxdp_value() {
	case ${1//[][.]/} in
	FILE | PATH | DIR | TOPOLOGY | COMMAND | ARGUMENT) compopt -o default 2>/dev/null ;;
	IFACE*) _ndnxdp_offer < <(awk -F '[: ]+' 'NR > 2 { print ($1 == "" ? $2 : $1) }' /proc/net/dev) ;;
	FACE) _ndnxdp_offer < <("$program" "${state[@]}" face list --json 2>/dev/null |
		sed -n 's/.*"name": "\([^"\\]*\)".*/\1/p') ;;
	*\|*) _ndnxdp_offer <<<"${1//|/$'\n'}" ;;
	esac
}

_ndnxdp_placeholder() { awk -F '   *' '{ print $2 }' <<<"$help" | awk -v o="$1" '$1 == o { print $2 }'; }

# Completes an option, an option's value or an argument. The words after the command are given.
_ndnxdp_arguments() {
	local word value='' position=0 usage

	for word; do
		if [[ $word == = ]]; then
			continue
		elif [[ $value ]]; then
			value=
		elif [[ $word == -* ]]; then
			value=$(_ndnxdp_placeholder "$word")
		else
			position=$((position + 1))
		fi
	done
	read -ra usage <<<"${help#*\[OPTION\]...}"
	if [[ $value ]]; then
		_ndnxdp_value "$value"
	elif [[ $current == -* ]]; then
		_ndnxdp_offer < <(awk '/^  --/ { print $1 } END { print "--help" }' <<<"$help")
	elif ((position < ${#usage[@]})); then
		_ndnxdp_value "${usage[position]}"
	elif [[ ${usage[*]} == *... ]]; then
		_ndnxdp_value "${usage[-1]}"
	fi
}

_ndnxdp() {
	local program=${1/#\~/$HOME} current=$2 words=() state=() command commands help i

	COMPREPLY=()
	for ((i = 1; i < COMP_CWORD; i++)); do
		if [[ ${COMP_WORDS[i]} != --state ]]; then
			[[ ${COMP_WORDS[i]} == --json ]] || words+=("${COMP_WORDS[i]}")
			continue
		fi
		[[ ${COMP_WORDS[i + 1]} != = ]] || i=$((i + 1))
		((++i < COMP_CWORD)) || { _ndnxdp_value DIR; return; }
		state=(--state "${COMP_WORDS[i]}")
	done
	commands=$("$program" --help 2>/dev/null | awk -F '   *' '/^  / { print $2 }')
	((${#words[@]} > 1)) || _ndnxdp_offer < <(awk -v noun="${words[0]:-}" \
		'noun == "" { print $1 } $1 == noun && NF > 1 { print $2 }' <<<"$commands" | uniq)
	for i in 2 1; do
		command=("${words[@]:0:i}")
		if ((${#command[@]} == i)) && grep -qxF -- "${command[*]}" <<<"$commands"; then
			help=$("$program" "${command[@]}" --help)
			_ndnxdp_arguments "${words[@]:i}"
			return
		fi
	done
}

complete -F _ndnxdp ndnxdp
