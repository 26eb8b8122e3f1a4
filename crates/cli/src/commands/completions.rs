//! `psa completions`.

use clap::{Arg, Command, CommandFactory, ValueHint};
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
    if args.shell == Shell::Bash {
        return terminal::print(bash(Cli::command()).as_bytes());
    }
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "psa", &mut script);
    terminal::print(&script)
}

/// The script of `clap_complete` offers no file as a command's first word, and splits a name at its blanks.
fn bash(mut psa: Command) -> String {
    psa.build();
    let commands = || psa.get_subcommands().filter(|command| !command.is_hide_set());
    let names: Vec<String> = commands().map(|command| command.get_name().into()).collect();
    let (mut values, mut words) = (Vec::new(), Vec::new());
    let arm = |pattern: String, choices: Option<Vec<String>>| match choices {
        Some(choices) => format!("{pattern}) choices='{}' ;;", choices.join(" ")),
        None => format!("{pattern}) ;;"),
    };
    for (name, command) in commands().map(|command| (command.get_name(), command)).chain([("", &psa)]) {
        let arguments = || command.get_arguments().filter(|argument| !argument.is_hide_set());
        for argument in arguments().filter(|argument| argument.get_action().takes_values()) {
            values.extend(flags(argument).map(|flag| arm(format!("    '{name} {flag}'"), choices(argument))));
        }
        words.push(arm(format!("        '{name} -'*"), Some(arguments().flat_map(flags).collect())));
        let operands = match command.get_positionals().next() {
            Some(first) => choices(first),
            None => Some(names.clone()),
        };
        words.push(arm(format!("        '{name} '*"), operands));
    }
    include_str!("completions.bash").replace("@VALUES@", &values.join("\n")).replace("@WORDS@", &words.join("\n"))
}

fn flags(argument: &Arg) -> impl Iterator<Item = String> {
    let short = argument.get_short().map(|letter| format!("-{letter}"));
    short.into_iter().chain(argument.get_long().map(|name| format!("--{name}")))
}

/// The values to offer, or `None` for the names of files.
fn choices(argument: &Arg) -> Option<Vec<String>> {
    let is_path = matches!(argument.get_value_hint(), ValueHint::AnyPath | ValueHint::FilePath | ValueHint::DirPath);
    let values = argument.get_possible_values().into_iter().filter(|value| !value.is_hide_set());
    (!is_path).then(|| values.map(|value| value.get_name().into()).collect())
}
