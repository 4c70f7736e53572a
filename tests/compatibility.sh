#!/usr/bin/env bash
# Checks that no public item of a published crate has changed in a way that breaks a user of a release.
# Usage: tests/compatibility.sh [ARGUMENT of cargo semver-checks]...
set -euo pipefail
cd "$(dirname "$0")/.."

# The commit of each release.
releases=(4045bd6)

cargo semver-checks --version >/dev/null 2>&1 || cargo install cargo-semver-checks --locked

work=$PWD/target/compatibility

# Describes each crate of a checkout as JSON. One build for all is far quicker than one for each.
describe() {
    RUSTC_BOOTSTRAP=1 \
        RUSTDOCFLAGS='-Z unstable-options --output-format json --document-private-items --document-hidden-items' \
        cargo doc --quiet --no-deps --lib --workspace --exclude etape-tests \
        --manifest-path "$1/Cargo.toml" --target-dir "$work/$2"
}

# Only the crates that a release published can be compared with it.
published_in() {
    local manifest
    for manifest in $(git ls-tree -r --name-only "$1" | grep '/Cargo\.toml$'); do
        git show "$1:$manifest" | grep -q '^publish = false' && continue
        git show "$1:$manifest" | sed -n '/^name = /{s/^name = "\(.*\)"$/\1/p;q}' | tr - _
    done
}

describe . current
status=0
for release in "${releases[@]}"; do
    checkout=$(mktemp -d)
    git archive "$release" | tar -x -C "$checkout"
    describe "$checkout" "$release"
    rm -rf "$checkout"
    for crate in $(published_in "$release"); do
        echo "$crate, against $release"
        cargo semver-checks --release-type minor --baseline-rustdoc "$work/$release/doc/$crate.json" \
            --current-rustdoc "$work/current/doc/$crate.json" "$@" || status=1
    done
done
exit $status
