# shellcheck shell=bash
# Source this file for $root, the checkout, and for the functions that build it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

# Like nproc, but within a container's quota of processor time, in either version of cgroups.
usable_cores() {
  local groups=${AQS_SYSTEM_ROOT:-}/sys/fs/cgroup cores quota period
  cores=$(nproc)
  local files=("$groups"/{cpu.max,cpu/cpu.cfs_quota_us,cpu/cpu.cfs_period_us})
  read -r quota period < <(cat "${files[@]}" 2>/dev/null | xargs)
  if [[ $quota =~ ^[1-9][0-9]*$ ]] && ((quota < cores * period)); then
    cores=$(((quota + period - 1) / period))
  fi
  echo "$cores"
}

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
      cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(usable_cores)}" \
        --target "${targets[@]}" >&2
  } 9>"$folder/lock" </dev/null
}
