#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Usage: selftests/fuzz/run.sh TARGET [LIBFUZZER_OPTION]...
#
# Fuzzes one target, for ten minutes unless told otherwise. Build them with "make fuzz-programs".
# The corpus grows in CORPUS (build/fuzz/corpus/TARGET), and a finding is written beside it.
# Once it is mended, copy the finding to selftests/fuzz/findings/TARGET/, where tests replay it.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=${1:-}
program=${BUILD:-build}/fuzz/fuzz_$target
corpus=${CORPUS:-${BUILD:-build}/fuzz/corpus/$target}
if [[ ! -x $program ]]; then
	echo "usage: $0 TARGET [OPTION]...; after \"make fuzz-programs\", TARGET is one of:" \
		"$(basename -a -s .c selftests/fuzz/fuzz_*.c | cut -c6- | xargs)" >&2
	exit 2
fi
mkdir -p "$corpus"
folders=("$corpus")
[[ ! -d selftests/fuzz/findings/$target ]] || folders+=("selftests/fuzz/findings/$target")

# The readers report bad input on stderr, which would drown libFuzzer's own output.
exec "$program" --seeds="$corpus" -max_total_time=600 -max_len=16384 -timeout=20 -close_fd_mask=2 \
	-print_final_stats=1 -artifact_prefix="$corpus-" "${@:2}" "${folders[@]}"
