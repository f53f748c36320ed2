# shellcheck shell=bash
# The packages that each job needs, as Debian 12 and 13 and Ubuntu 24.04 name them. Source this
# file, then call `install_packages NAME...`. scripts/prove-packages shows that the lists are whole.
# shellcheck disable=SC2034  # The scripts that source this file use the lists.

# The last three are for the manual's cpack and pkg-config commands.
build_packages=(g++ cmake ninja-build relacy-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  libboost-context-dev libxxhash-dev libdw-dev libzip-dev dpkg-dev file pkgconf)
# What compiling the tests takes, with either compiler, and then what running them does.
test_build_packages=(libgtest-dev libgmock-dev librapidcheck-dev libopenmpi-dev clang-19
  libclang-rt-19-dev)
test_packages=("${test_build_packages[@]}" openmpi-bin python3 python3-sarif-python-om
  default-jdk-headless libtomcat10-java groovy git make mandoc zsh strace)
lint_packages=("${test_build_packages[@]}" libbenchmark-dev libabsl-dev clang-format-19
  clang-tidy-19 shellcheck python3 mypy flake8)

is_ubuntu() {
  grep -Eqs '^ID(_LIKE)?=.*ubuntu' "${AQS_SYSTEM_ROOT:-}/etc/os-release"
}

# Sees to a browser for the tests of the HTML report: CHROMIUM names one, or is "none", or else
# Debian's joins test_packages. Ubuntu's Chromium is a snap, which cannot read the tests' pages.
choose_browser() {
  [[ -z ${CHROMIUM:-} ]] || return 0
  if ! is_ubuntu; then
    test_packages+=(chromium)
    return
  fi
  local name path
  for name in google-chrome chromium chromium-browser; do
    path=$(command -v "$name") || continue
    # A snap's command is a link to `snap`, or a script that runs one.
    if [[ $(readlink -f "$path") != */snap ]] && ! grep -Iqs /snap/bin/ "$path"; then
      export CHROMIUM=$path
      return
    fi
  done
  echo "The HTML report's tests will be skipped: Ubuntu has Chromium only as a snap." \
    "Install Google Chrome, or name a Chromium in CHROMIUM." >&2
  export CHROMIUM=none
}

# Installs those of the packages that are missing, and says so first. Writes to standard error only.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "There is no dpkg, so nothing is installed. Debian's names for what is needed: $*" >&2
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
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2 && return
  if is_ubuntu; then
    echo "On Ubuntu, some of these come from the component universe and the suite -updates." >&2
  fi
  return 1
}
