#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Checks format and lints the given files, or all. Run it as: make lint [FILES="..."]
set -uo pipefail
cd "$(dirname "$0")/.." || exit

: "${HOST_FLAGS:?is not set; run \"make lint\"}" "${BPF_FLAGS:?is not set; run \"make lint\"}"

# Prints a file's findings in one piece, since several of these run at once.
tidy() {
	local flags output
	case $1 in
	*.bpf.c) read -ra flags <<<"$BPF_FLAGS" ;;
	selftests/*) read -ra flags <<<"$HOST_FLAGS ${TEST_FLAGS:-}" ;;
	*) read -ra flags <<<"$HOST_FLAGS" ;;
	esac
	# The version's quotes do not survive make and two shells.
	output=$(clang-tidy --quiet "$1" -- "${flags[@]}" -UNDNXDP_VERSION -DNDNXDP_VERSION='"0"' 2>&1) &&
		return
	grep -Ev '^[0-9]+ (warning|error)s? .*generated\.$' <<<"$output"
	return 1
}
export -f tidy

if (($#)); then
	files=("$@")
else
	mapfile -t files < <(find .ci bpf include maps packaging scripts selftests user -name node_modules -prune \
		-o -type f \( -name '*.[ch]' -o -name '*.sh' -o -path .ci/run \) -print 2>/dev/null | sort)
fi

sources=() headers=() scripts=()
for file in "${files[@]}"; do
	case $file in
	*.c) sources+=("$file") ;;
	*.h) headers+=("$file") ;;
	*.sh | *.ci/run) scripts+=("$file") ;;
	esac
done

for tool in clang-format clang-tidy shellcheck; do
	command -v "$tool" >/dev/null && continue
	echo "lint: $tool is missing; run \"sudo scripts/setup.sh test\"" >&2
	exit 1
done

failed=()
if ((${#sources[@]} + ${#headers[@]})); then
	clang-format --dry-run -Werror "${sources[@]}" "${headers[@]}" || failed+=(clang-format)
fi
if ((${#sources[@]})); then
	# shellcheck disable=SC2016 # The inner shell expands it.
	printf '%s\0' "${sources[@]}" | xargs -0 -n 1 -P "$(nproc)" bash -c 'tidy "$1"' tidy ||
		failed+=(clang-tidy)
fi
if ((${#scripts[@]})); then
	shellcheck --external-sources --source-path=SCRIPTDIR "${scripts[@]}" || failed+=(shellcheck)
fi

if ((${#failed[@]})); then
	echo "lint: see the findings of ${failed[*]} above" >&2
	exit 1
fi
echo "lint: $((${#sources[@]} + ${#headers[@]} + ${#scripts[@]})) files are clean"
