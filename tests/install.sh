#!/usr/bin/env bash
# Installs the last commit in three ways, and runs every example with each binary from another folder.
# Usage: tests/install.sh [checkout|git|crates]...
set -euo pipefail
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
cd "$scratch"

install_from_checkout() {
    cargo install --quiet --locked --root root --path sources/driver
}

install_from_git() {
    cargo install --quiet --locked --root root --git "file://$scratch/sources" etape
}

# The crates stand in for those of a registry, and nothing else of the checkout is there.
install_from_crates() {
    (cd sources && cargo package --quiet --locked --no-verify --workspace \
        --exclude etape-tests --exclude etape-generate-trials --exclude calculator)
    rm -rf sources && mkdir sources
    local crate folder patches=()
    for crate in "$CARGO_TARGET_DIR"/package/*.crate; do
        tar -xzmf "$crate" -C sources
    done
    for folder in "$scratch"/sources/etape-[a-z]*; do
        crate=$(basename "$folder")
        patches+=(--config "patch.crates-io.${crate%-*}.path='$folder'")
    done
    cargo install --quiet --root root --path sources/etape-[0-9]* "${patches[@]}"
}

run_examples() {
    local file
    for file in examples/*.*; do "$1" run "$file"; done
    for file in examples/heaps/*; do "$1" gc trace "$file"; done
    for file in examples/grammars/*.{cfg,y}; do "$1" grammar analyze "$file"; done
    for file in examples/grammars/*.ag; do "$1" grammar attributes "$file"; done
    for file in examples/grammars/*.pda; do "$1" pda "$file"; done
    "$1" run --syntax examples/mini-c/mini_c.sablecc examples/mini-c/gcd.c
    "$1" run examples/java/Main.java
    "$1" run --syntax examples/tiger/tiger.sablecc examples/tiger/towers.tig
    "$1" run --syntax examples/pl0/pl0.sablecc examples/pl0/collatz.pl0
    "$1" run --syntax examples/pascal/pascal.sablecc examples/pascal/queens.pas
    "$1" grammar generate examples/calculator/src/calculator.sablecc -o generated
    "$1" explore examples/fractions.imp
}

cp -r "$repository/examples" examples
[ $# -gt 0 ] || set -- checkout git crates
for way in "$@"; do
    git clone --quiet "$repository" sources
    "install_from_$way"
    mv root/bin/etape "etape-$way"
    rm -rf sources root
    run_examples "./etape-$way" >"$way.out"
    cmp "$1.out" "$way.out"
    echo "$way: every example runs, and prints $(wc -l <"$way.out") lines"
done
