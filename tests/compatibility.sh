#!/usr/bin/env bash
# Checks that no public item of a published crate has changed in a way that breaks a user of a release.
# Usage: tests/compatibility.sh [ARGUMENT of cargo semver-checks]...
set -euo pipefail
cd "$(dirname "$0")/.."

# The commit of each release.
releases=(4045bd6)

cargo semver-checks --version >/dev/null 2>&1 || cargo install cargo-semver-checks --locked

# Only the crates that a release had can be compared with it.
published_in() {
    local manifest
    for manifest in $(git ls-tree -r --name-only "$1" | grep '/Cargo\.toml$'); do
        git show "$1:$manifest" | grep -q '^publish = false' && continue
        git show "$1:$manifest" | sed -n '/^name = /{s/^name = "\(.*\)"$/--package=\1/p;q}'
    done
}

for release in "${releases[@]}"; do
    mapfile -t packages < <(published_in "$release")
    cargo semver-checks --baseline-rev "$release" --release-type minor "${packages[@]}" "$@"
done
