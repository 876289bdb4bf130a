# shellcheck shell=sh disable=SC2154
# Starts pi at once, so that it loads while Java does. Needs $home and $cache; sets $head_start.
#
# This is a guess. HeadStart.java keeps that pi only if it is just what pisup would have started,
# and ends it otherwise. Until then it gets no key, so only arguments that give it nothing to do
# are accepted here.

head_start=

start_pi() {
  [ -t 0 ] && [ -t 1 ] && [ -d /dev/pts ] && [ -r "$cache/bridge/latest" ] || return 0
  read -r bridge <"$cache/bridge/latest" || return 0

  # Rotates through the arguments, and puts back those that are pi's.
  left=$#
  while [ "$left" -gt 0 ]; do
    case $1 in
      -c | --continue | -r | --resume | --no-session) set -- "$@" "$1" && count=1 ;;
      --model | --provider | --thinking | --tui-mode) set -- "$@" "$1" "${2:-}" && count=2 ;;
      --yolo) count=2 ;;
      --yolo=*) count=1 ;;
      *) return 0 ;;
    esac
    [ "$count" -le "$left" ] || return 0
    shift "$count"
    left=$((left - count))
  done

  pi=$(command -v "${PISUP_PI:-pi}") || return 0
  { command exec 9<>/dev/ptmx; } 2>/dev/null || return 0
  set -- "$pi" -e "$bridge" "$@"
  folder=${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}/pisup-${LOGNAME:-}.d/$$
  (
    unset PISUP_JVM OSC7577_TOKEN
    PISUP_SOCKET=$folder/socket PISUP_SOCKET_COMES=1 exec perl "$home/bin/on-pty.pl" "$@"
  ) 2>/dev/null &

  for line in "$!" "$folder" "$@"; do
    head_start="$head_start$line
"
  done
}

start_pi "$@"
