//! `cargo xtask ci`: formatting, lints, docs and tests, cheapest first.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The fuzz targets are a workspace of their own. They share the build folder, so common crates are checked once.
const STEPS: &[&str] = &[
    "fmt --all --check",
    "fmt --manifest-path fuzz/Cargo.toml --check",
    "clippy --workspace --all-targets -- -D warnings",
    "clippy --manifest-path fuzz/Cargo.toml --target-dir target --all-targets -- -D warnings",
    "doc --workspace --no-deps",
    "test --workspace",
];

/// A macro declares the modules in this folder, and `cargo fmt` does not look into macros.
const INSPECTORS: &str = "crates/psa/src/search/inspectors";

/// The step that checks their formatting.
fn inspectors_step() -> Result<String> {
    let mut step = String::from("fmt --package psa-pilp --check --");
    for entry in std::fs::read_dir(crate::root().join(INSPECTORS))? {
        let entry = entry?;
        let root = if entry.path().is_dir() { "/mod.rs" } else { "" };
        step += &format!(" {INSPECTORS}/{}{root}", entry.file_name().to_string_lossy());
    }
    Ok(step)
}

pub fn run() -> Result<()> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    for step in [&*inspectors_step()?].iter().chain(STEPS) {
        eprintln!("$ cargo {step}");
        let mut command = Command::new(&cargo);
        command.args(step.split(' ')).current_dir(crate::root()).env("RUSTDOCFLAGS", "-D warnings");
        // `cargo run` describes xtask in these. Build scripts that watch them would run again, and rebuild their crates.
        for (name, _) in std::env::vars_os() {
            if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
                command.env_remove(name);
            }
        }
        ensure!(command.status().context("cannot start cargo")?.success(), "`cargo {step}` failed");
    }
    Ok(())
}
