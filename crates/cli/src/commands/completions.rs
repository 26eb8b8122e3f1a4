//! `psa completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::failure::Failure;
use crate::terminal;

/// Print a script that completes psa's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa completions bash > ~/.local/share/bash-completion/completions/psa
  psa completions fish > ~/.config/fish/completions/psa.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "psa", &mut script);
    terminal::print(&script)
}
