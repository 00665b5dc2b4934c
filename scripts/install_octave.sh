#!/bin/sh
# Install GNU Octave with apt where that is possible, and otherwise say how.
set -eu
command -v octave-cli >/dev/null 2>&1 && exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo -n"
# Without the recommended packages Octave gets the reference BLAS, which parity is measured on.
if command -v apt-get >/dev/null 2>&1 && $as_root true 2>/dev/null; then
    $as_root apt-get update -qq &&
        $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends octave &&
        exit 0
fi

cat >&2 <<'HELP'
GNU Octave is not installed, and the tests that compare with it need it. Install it with
    sudo apt-get install --no-install-recommends octave    (Debian, Ubuntu)
    brew install octave                                    (macOS)
or from https://octave.org/download.
HELP
# Elsewhere those tests skip. In CI they must run.
[ -z "${CI:-}" ]
