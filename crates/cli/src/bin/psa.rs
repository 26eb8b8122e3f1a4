//! The `psa` command.

#[global_allocator]
static ALLOCATOR: psa_cli::Allocator = psa_cli::Allocator;

fn main() {
    psa_cli::run(std::env::args_os().collect())
}
