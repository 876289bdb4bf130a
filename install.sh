#!/bin/sh
# Builds pisup from this checkout and installs it, or removes it again.
set -eu

usage() {
  echo "Usage: ./install.sh [--prefix DIR] [--uninstall]    (DIR is ~/.local by default)"
}

fail() {
  printf 'install.sh: %s\n' "$1" >&2
  exit "${2:-1}"
}

prefix=$HOME/.local
uninstall=false
while [ $# -gt 0 ]; do
  case $1 in
    --prefix) [ $# -gt 1 ] || fail "--prefix takes a folder." 2 && prefix=$2 && shift ;;
    --prefix=*) prefix=${1#*=} ;;
    --uninstall) uninstall=true ;;
    -h | --help) usage && exit ;;
    *) fail "unknown option $1. $(usage)" 2 ;;
  esac
  shift
done
case $prefix in /*) ;; *) prefix=$PWD/$prefix ;; esac

home=$prefix/lib/pisup
command=$prefix/bin/pisup
bash=$prefix/share/bash-completion/completions/pisup
zsh=$prefix/share/zsh/site-functions/_pisup
fish=$prefix/share/fish/vendor_completions.d/pisup.fish

[ ! -e "$home" ] || [ -f "$home/pisup.jar" ] || fail "$home is not pisup's. Move it, or choose another --prefix."
[ ! -e "$command" ] || [ -h "$command" ] || fail "$command is not this script's link. Move it, or choose another --prefix."

if $uninstall; then
  [ -e "$home" ] || [ -h "$command" ] || fail "pisup is not installed in $prefix. Name its folder with --prefix."
  rm -rf "$home"
  rm -f "$command" "$bash" "$zsh" "$fish"
  echo "Removed pisup from $prefix. Your settings, trust, grants and checkpoints are kept."
  echo "Its cache, ${XDG_CACHE_HOME:-$HOME/.cache}/pisup, is safe to delete."
  exit
fi

checkout=$(dirname "$0")
version=$("$checkout/pisup" --version)

mkdir -p "$prefix/lib" "${command%/*}" "${bash%/*}" "${zsh%/*}" "${fish%/*}"
rm -rf "$home.new"
cp -R "$checkout/cli/target/dist" "$home.new"
rm -rf "$home.new/archive" "$home"
mv "$home.new" "$home"
ln -sf "$home/bin/pisup" "$command"
"$command" prepare --installed || true
"$command" completions bash >"$bash"
"$command" completions zsh >"$zsh"
"$command" completions fish >"$fish"

echo "Installed $version as $command"
case :$PATH: in *:"$prefix/bin":*) ;; *) echo "Add $prefix/bin to your PATH." ;; esac
