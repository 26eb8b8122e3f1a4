//! The tasks, run as their users run them.

mod bench;
mod check;
mod generate;

use std::path::Path;
use std::process::Command;

struct Finished {
    success: bool,
    out: String,
    err: String,
}

/// Runs a task with blank-separated arguments in a folder, where no Python can be found.
fn xtask(folder: &Path, arguments: &str) -> Finished {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments.split(' ')).current_dir(folder).env("PSA_PYTHON", folder.join("no-python"));
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Finished { success: output.status.success(), out, err }
}

/// A folder `suite` of three models, with these answers.
fn suite(answers: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("suite")).unwrap();
    for (name, text) in [
        ("pair.txt", "2\n3 1 0\n9 3 8\n10 5 7\n12\n2 1 0\n4.5 3\n2 3\n4\n"),
        ("=odd.lp", "Maximize\n x\nSubject To\n 2 x = 1\nBinary\n x\nEnd\n"),
        ("square.lp", "Maximize\n x + y\nSubject To\n x + [ y ^ 2 ] <= 1\nEnd\n"),
        ("optima.csv", &format!("file,index,status,objective\n{answers}")),
    ] {
        std::fs::write(folder.path().join("suite").join(name), text).unwrap();
    }
    folder
}

const RIGHT_ANSWERS: &str =
    "pair.txt,0,optimal,11\npair.txt,1,optimal,9/2\n=odd.lp,0,infeasible,\nsquare.lp,0,unsupported,\n";
