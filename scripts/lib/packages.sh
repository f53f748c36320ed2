# shellcheck shell=bash
# The Debian packages that each job needs. Source this file, then call `install_packages NAME...`.
# shellcheck disable=SC2034  # The scripts that source this file use the lists.

build_packages=(g++ cmake ninja-build relacy-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  libboost-context-dev libxxhash-dev libdw-dev)
# What compiling the tests takes, and then what running them does.
test_build_packages=(libgtest-dev libgmock-dev librapidcheck-dev libopenmpi-dev)
test_packages=("${test_build_packages[@]}" openmpi-bin python3 python3-sarif-python-om chromium
  default-jdk-headless gdb git pkgconf dpkg-dev file mandoc zsh clang-19)
lint_packages=("${test_build_packages[@]}" libbenchmark-dev libabsl-dev clang-19 clang-format-19
  clang-tidy-19 shellcheck python3 mypy flake8)

# Installs those of the packages that are missing, and says so first. Writes to standard error only.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. Debian's names for what is needed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  local -A installed=()
  while read -r package; do
    installed[$package]=1
  done < <(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null |
    sed -n 's/^installed //p')
  for package; do
    [[ -v installed[$package] ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run:" >&2
      echo "  apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing Debian packages: ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
    -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}
