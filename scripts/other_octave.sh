#!/bin/sh
# Unpack another Debian release's Octave beside the system's, without installing anything.
#     other_octave.sh SUITE FOLDER
# leaves FOLDER/octave-reference and FOLDER/octave-openblas, either fit for OCTAVE_EXECUTABLE.
set -eu
suite=$1
mkdir -p "$2"
top=$(cd "$2" && pwd)
root=$top/root
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main' |
    grep -m 1 '/debian/$') || { echo "apt has no Debian source here" >&2; exit 1; }

mkdir -p "$top/lists/partial" "$top/archives/partial" "$root"
: >"$top/status"
# The keys of a newer release are in the system's debian-archive-keyring, if that is up to date.
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" \
    >"$top/sources.list"
apt() {
    apt-get -qq -o Dir::Etc::SourceList="$top/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$top/lists" -o Dir::State::Status="$top/status" \
        -o Dir::Cache="$top" -o Debug::NoLocking=1 "$@"
}
apt update
apt install -y --download-only --no-install-recommends octave libblas3 liblapack3 libopenblas0-pthread
for package in "$top"/archives/*.deb; do dpkg -x "$package" "$root"; done
rm "$top"/archives/*.deb

lib=$(dirname "$root"/usr/lib/*/libc.so.6)
launcher() {
    cat >"$top/octave-$1" <<LAUNCHER
#!/bin/sh
export OCTAVE_HOME="$root/usr" OPENBLAS_NUM_THREADS=1
exec "$(echo "$lib"/ld-linux*.so.*)" --library-path "$2:$lib:$(echo "$lib"/octave/[0-9]*)" \\
    "$root/usr/bin/octave-cli" "\$@"
LAUNCHER
    chmod +x "$top/octave-$1"
}
launcher reference "$lib/blas:$lib/lapack"
launcher openblas "$lib/openblas-pthread"
