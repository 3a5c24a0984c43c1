# shellcheck shell=bash
# Timed steps, some of them in the background so that every core has work. A step that fails stops
# only the steps chained to it, and `finish` gives the verdict.

results=$(mktemp)
lanes=()

# Each lane is a process group, which an interrupt from the terminal does not reach.
stop_lanes() {
  local lane
  for lane in $(jobs -pr); do kill -- "-$lane" 2>/dev/null || true; done
  rm -f "$results"
}
trap stop_lanes EXIT

# step NAME COMMAND...
step() {
  local name=$1 start=$SECONDS status=0 verdict=ok
  shift
  "$@" || { status=$? verdict=FAILED; }
  printf '%-6s %4d s  %s\n' "$verdict" $((SECONDS - start)) "$name" | tee -a "$results" >&2
  return "$status"
}

# lane LABEL COMMAND...: runs a command in the background, with the label before each line.
lane() {
  local label=$1
  shift
  set -m
  ("$@" </dev/null 2>&1 | while IFS= read -r line; do printf '[%s] %s\n' "$label" "$line"; done) &
  set +m
  lanes+=($!)
}

# Waits for the lanes, lists every step, and fails if one did.
finish() {
  local lane status=0
  for lane in ${lanes[@]+"${lanes[@]}"}; do wait "$lane" || status=1; done
  ! grep -q ^FAILED "$results" || status=1
  printf '\n%s\n%11d s  in all\n' "$(<"$results")" "$SECONDS" >&2
  return "$status"
}
