#!/usr/bin/env bash
# Counts the arm64 instructions that each hot loop takes for one entry. It needs qemu-user.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
CGO_ENABLED=0 GOARCH=arm64 go test -c -o "$work/vec" ./internal/vec
# Only the addresses of package vec are logged, since all of Go's start-up would take minutes.
addresses=$(go tool nm -n "$work/vec" | awk '$2 ~ /[Tt]/ && $3 ~ /internal\/vec\./ { last = $1; if (!first) first = $1 } END { print "0x" first "..0x" last ",0x" last "+0x1000" }')

# count LOOP WAY TURNS has qemu log each instruction with its function, and counts those of package vec.
count() {
	GOMAXPROCS=1 QEMU_SINGLESTEP=1 QEMU_ONE_INSN_PER_TB=1 qemu-aarch64 -d exec,nochain -dfilter "$addresses" -D "$work/log" \
		"$work/vec" -test.run NONE -test.bench "Kernels/^$1\$/$2" -test.benchtime "$3x" >/dev/null
	grep -c 'internal/vec\.' "$work/log"
}

# each LOOP WAY takes the difference of two runs, which leaves out what they do only once.
each() {
	awk -v more="$(count "$1" "$2" 12)" -v fewer="$(count "$1" "$2" 2)" 'BEGIN { printf "%.1f", (more - fewer) / 10 / 1024 }'
}

echo '| loop | Go | NEON |'
echo '|---|---|---|'
for loop in Ramp Apply MinDiff Shorter Lower Relax SetBlock Follow; do
	echo "| $loop | $(each $loop go) | $(each $loop kernel) |"
done
