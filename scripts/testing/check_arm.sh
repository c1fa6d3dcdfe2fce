#!/usr/bin/env bash
# Parse with Debian's arm64 Python and aarch64 wheels under qemu-user, and compare the output with
# this machine's. It needs a Debian host, and installs nothing outside a temporary folder.
#   check_arm.sh PYTHON    where PYTHON has depparse installed
set -euo pipefail
python=$1
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir -p "$work"/{state/lists/partial,cache/archives/partial,root}
touch "$work/status"
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
  -o "APT::Sandbox::User=$(id -un)" -o Debug::NoLocking=1 -o "Dir::State=$work/state"
  -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache")
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends --yes python3 libstdc++6 > /dev/null
for package in "$work"/cache/archives/*.deb; do dpkg --extract "$package" "$work/root"; done
arm=(qemu-aarch64 -cpu neoverse-n1 -L "$work/root" "$work/root/usr/bin/python3")

mkdir "$work/source"
(cd "$checkout" && cp -R depparse pyproject.toml README.md LICENSE "$work/source")
"$python" -m pip wheel --quiet --no-deps --wheel-dir "$work" "$work/source"
"$python" -m pip install --quiet --target "$work/site" --only-binary :all: \
  --python-version "$("${arm[@]}" -c 'import platform; print(platform.python_version())')" \
  --platform=manylinux{2014,_2_27,_2_28}_aarch64 "$work"/depparse-*.whl

cd "$work"
# qemu shows the host's /proc/cpuinfo, so LLVM cannot find the processor's name by itself.
on_arm() {
  PYTHONPATH=$work/site NUMBA_CPU_NAME=neoverse-n1 NUMBA_CACHE_DIR=$work/kernels \
    "${arm[@]}" -m depparse "$@"
}
on_arm info en | grep -E 'tile: +ARM dot product'
on_arm parse -q -m en "$checkout/data/sample.txt" -o arm.conllu
"$python" -m depparse parse -q -m en "$checkout/data/sample.txt" -o here.conllu
grep -c nsubj arm.conllu
cmp arm.conllu here.conllu
