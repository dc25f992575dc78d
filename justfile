# List the recipes
default:
    @just --list

# Run the command, as in `just run run examples/fbae/closure.rung`
[positional-arguments]
run *arguments:
    @cargo run --quiet --release -- "$@"

# Run all the tests
test:
    cargo test

# Build target/playground/index.html (needs Node.js, and Rust's wasm32 target)
playground:
    crates/web/build

# Test the playground and the page of `explain` (needs Chromium)
browser: playground
    cargo build
    npm --prefix crates/web test

# Try each law, or those with a word in their names, on many more random programs. With no word, then enumerate 100 million.
soak cases="20000" seed="2" law="":
    PROPTEST_CASES={{cases}} PROPTEST_RNG_SEED={{seed}} cargo test --release -p rungs-tests --features native --test laws -- {{law}}
    if [ -z "{{law}}" ]; then RUNGS_SMALL_PROGRAMS=100000000 cargo test --release -p rungs-control-fbae --test agreement engine_on_every_small; fi

# Change what decides a verdict or a mark, and see that a test notices (needs cargo-mutants); `0/4` is a quarter
mutants shard="0/1":
    -CARGO_INCREMENTAL=1 cargo mutants -p rungs-working --profile dev -f 'crates/working/src/judge/*' -f 'crates/working/src/{calculus,chain,outcome,symbols}.rs' \
        -C --test=answers --timeout 60 -o target/working --shard {{shard}} --sharding round-robin
    CARGO_INCREMENTAL=1 cargo mutants -p rungs-grade --profile dev -f 'crates/grade/src/{compare,score,marks,key/judge,examine/scoring}.rs' \
        -C --lib --timeout 60 -o target/grade --shard {{shard}} --sharding round-robin

# Likewise for the rules, the analyses and the diagnosis, which takes hours
mutants-of-the-rest shard="0/1":
    -CARGO_INCREMENTAL=1 cargo mutants -p rungs-analyses --timeout 20 -o target/analyses --shard {{shard}} --sharding round-robin -- --tests
    -CARGO_INCREMENTAL=1 cargo mutants --workspace -f 'crates/*e/src/*.rs' -f crates/syntax/src/language/subst.rs -e 'crates/{core,grade,native}/**' \
        --test-package rungs-answers --timeout 25 -o target/rules --shard {{shard}} --sharding round-robin
    CARGO_INCREMENTAL=1 cargo mutants --workspace -f 'crates/diagnosis/src/inquiry/*' -f crates/diagnosis/src/diagnosis.rs \
        --test-package rungs-laws -C --test=grading --timeout 90 -o target/diagnosis --shard {{shard}} --sharding round-robin

# Fuzz each parser for ten minutes, starting from the examples (needs `cargo install cargo-fuzz` and a C++ compiler)
fuzz parsers="ladder lambda proofs imp working answers assignment roster haskell racket ocaml":
    for parser in {{parsers}}; do mkdir -p fuzz/corpus/$parser && PARSER=$parser cargo fuzz run --sanitizer none parsers \
        fuzz/corpus/$parser examples tests/formats -- -max_total_time=600 -max_len=1500 -timeout=10 || exit; done

# Look for a break in the public items since each release (needs `cargo install cargo-semver-checks`)
semver releases="cec4ae4 cb962c5 bd44a03":
    for release in {{releases}}; do cargo semver-checks --baseline-rev $release --release-type minor --default-features \
        $(git ls-tree --name-only $release crates/ | grep -v '/cli\|/web\|README' | sed 's|crates/|-p rungs-|') || exit; done

# Check formatting and lints
lint:
    cargo fmt --all --check
    cargo clippy --workspace --all-targets -- -D warnings

# Run every benchmark, and redraw the performance page's tables and plot
bench:
    UPDATE_MANUAL=1 cargo bench -p rungs-benches --features extras

# Measure beside Lua, LuaJIT, OCaml and GHC, and rewrite the performance page's other tables
peers:
    cargo build --release --features rungs/native
    cargo run -p rungs-benches --features report --example report -- peers

# Time the grading of the sample classes, and rewrite that table of the performance page (needs ghc, racket and ocaml)
grading:
    cargo run --release -p rungs-benches --features report --example report -- grading

# Do what CI does
ci:
    bash .ci/run
