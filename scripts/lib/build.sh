# shellcheck shell=bash
# Source this file for $root, the checkout, and for the functions that build it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

# configure FOLDER [CMAKE-OPTION...] runs CMake, unless there are no options and no package has come
# or gone since it last ran. That is how a build comes to use an Open MPI installed later.
configure() {
  local folder=$1 options=("${@:2}")
  local stamp=$folder/configured
  if [[ ! -f $folder/CMakeCache.txt ]]; then
    command -v ninja >/dev/null && options+=(-G Ninja)
  elif [[ $# == 1 && -f $stamp && ! /var/lib/dpkg/status -nt $stamp ]]; then
    return
  fi
  cmake -S "$root" -B "$folder" --log-level=WARNING -U 'MPI*' "${options[@]}" >&2 &&
    touch "$stamp"
}

# build FOLDER TARGET... [-- CMAKE-OPTION...] writes to standard error only, and lets one build
# at a time into the folder.
build() {
  local folder=$1 targets=()
  shift
  while (($# > 0)) && [[ $1 != -- ]]; do
    targets+=("$1")
    shift
  done
  mkdir -p "$folder"
  {
    flock 9
    configure "$folder" "${@:2}" &&
      cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" \
        --target "${targets[@]}" >&2
  } 9>"$folder/lock" </dev/null
}
