# shellcheck shell=bash
# The Debian packages that the project uses, and the installing of those that are missing.
# shellcheck disable=SC2034 # The lists are read by the scripts that source this one.

build_packages=(g++ cmake ninja-build libboost-dev libeigen3-dev libexpat1-dev libfast-float-dev
  libfmt-dev libnlopt-dev libtomlplusplus-dev libutf8proc-dev libzip-dev nlohmann-json3-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)
test_packages=(librandom123-dev libgtest-dev libgmock-dev librapidcheck-dev calculix-ccx gnuplot-nox grace python3-scipy)

# missing_packages PACKAGE... prints those that are not installed.
missing_packages() {
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
  done
}

# install_packages PACKAGE... says which are missing and installs them. It writes to standard error only.
install_packages() {
  local missing as_root=()
  if ! command -v dpkg-query >/dev/null; then
    return # Not a Debian system: CMake will name whatever is missing.
  fi
  mapfile -t missing < <(missing_packages "$@")
  if ((${#missing[@]} == 0)); then return; fi

  echo "Installing missing Debian packages: ${missing[*]}" >&2
  if ((EUID != 0)); then as_root=(sudo); fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  if ((EUID == 0)) || command -v sudo >/dev/null; then
    # One unreachable source fails the update, yet may hold none of these packages.
    "${apt[@]}" update >&2 </dev/null || true
    if "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2 </dev/null; then return; fi
  fi
  echo "error: the packages could not be installed. Run this as root, then try again:" >&2
  echo "  apt-get update && apt-get install ${missing[*]}" >&2
  return 1
}
