//! A scratch folder to run `psa` in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use psa_instances::{Family, Kind};
use psa_pilp::Number;
use serde_json::Value;
use tempfile::TempDir;

/// The example of the paper's section 3.2, whose optimum is 11.
pub const UKP: &str =
    "Maximize\n 9 x1 + 3 x2 + 8 x3\nSubject To\n weight: 10 x1 + 5 x2 + 7 x3 <= 12\nGeneral\n x1 x2 x3\nEnd\n";
/// Two knapsacks in the OR-Library layout, with optima 11 and 4.5.
pub const PAIR: &str = "2\n3 1 0\n9 3 8\n10 5 7\n12\n2 2 0\n4.5 3\n1 1\n2 3\n2 4\n";

pub struct Folder(TempDir);

pub struct Finished {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    /// A folder with `ukp.lp` and `pair.txt`.
    pub fn new() -> Folder {
        #[cfg(unix)]
        hear_signals();
        let folder = Folder(TempDir::new().unwrap());
        folder.write("ukp.lp", UKP);
        folder.write("pair.txt", PAIR);
        folder
    }

    /// Also with `hard.txt`, which no solver finishes.
    pub fn with_hard_model() -> Folder {
        let folder = Folder::new();
        folder.generate("hard.txt", 400, 30);
        folder
    }

    /// Writes the weakly correlated knapsack of this size and seed 1.
    pub fn generate(&self, name: &str, items: usize, rows: usize) {
        let model = Family::new(Kind::WeaklyCorrelated, items, rows).unwrap().generate(1);
        self.write(name, &psa_formats::write_orlib(&[model]).unwrap().text);
    }

    /// Waits until a file's text, empty if there is no file, passes the test.
    pub fn await_file(&self, name: &str, mut test: impl FnMut(&str) -> bool) {
        let start = Instant::now();
        while !test(&fs::read_to_string(self.path(name)).unwrap_or_default()) {
            assert!(start.elapsed() < Duration::from_secs(120), "{name} never came");
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `psa` with blank-separated arguments, and pipes for all three streams.
    pub fn command(&self, arguments: &str) -> Command {
        self.command_under(&[], arguments)
    }

    /// The same, started by another command.
    pub fn command_under(&self, starter: &[&str], arguments: &str) -> Command {
        let mut words = starter.iter().copied().chain([env!("CARGO_BIN_EXE_psa")]).chain(arguments.split_whitespace());
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        finish(self.command(arguments).spawn().unwrap())
    }

    /// Runs lines of bash, in which `psa` is the binary under test.
    #[cfg(unix)]
    pub fn script(&self, lines: &str) -> Finished {
        finish(self.bash(lines).spawn().unwrap())
    }

    #[cfg(unix)]
    pub fn bash(&self, lines: &str) -> Command {
        self.command_under(&["bash", "-c", &format!("PSA=$0 PATH=${{0%/*}}:$PATH\n{lines}")], "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Finished {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        finish(child)
    }
}

/// Under `nohup` or `&` the tests ignore these signals, and `psa` would too. A handler is not inherited.
#[cfg(unix)]
fn hear_signals() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGHUP] {
            signal_hook::flag::register_conditional_default(signal, std::sync::Arc::new(true.into())).unwrap();
        }
    });
}

#[cfg(unix)]
pub fn signal(process: u32, name: &str) {
    assert!(Command::new("sh").arg("-c").arg(format!("kill -{name} {process}")).status().unwrap().success());
}

/// Whether a checkpoint's text has an incumbent and open units.
#[cfg(unix)]
pub fn is_under_way(checkpoint: &str) -> bool {
    checkpoint.contains("\"solutions\":[[") && checkpoint.contains("\"boxes\":[[")
}

pub fn finish(child: Child) -> Finished {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    // A shell shows a death by Ctrl-C as 130.
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&output.status) == Some(2) {
        return Finished { code: 130, out, err };
    }
    Finished { code: output.status.code().expect("psa exits by itself"), out, err }
}

impl Finished {
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The only JSON line of a run that exited with 0.
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!((self.code, self.out.lines().count()), (0, 1), "{}{}", self.out, self.err);
        self.lines().remove(0)
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert_eq!((self.code, self.out.as_str()), (2, ""), "{}", self.err);
        assert!(self.err.contains(cause), "{cause:?} is not in {:?}", self.err);
    }
}

#[track_caller]
pub fn number(value: &Value) -> Number {
    value.as_str().expect("model values are strings").parse().unwrap()
}
