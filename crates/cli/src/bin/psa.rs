//! The `psa` command.

fn main() {
    psa_cli::run(std::env::args_os().collect())
}
