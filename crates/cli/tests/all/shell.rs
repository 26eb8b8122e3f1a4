//! Output files under a shell's redirections, links and permissions, and completion in bash.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::harness::{Finished, Folder, UKP, finish};

const SOLUTION: &str = "=obj= 11\nx2 1\nx3 1\n";
const NOBODY: u32 = 65534;

#[test]
fn a_standard_stream_is_known_by_any_name() {
    let folder = Folder::new();
    symlink("/dev/stdout", folder.path("link")).unwrap();
    let names = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "log", "./log"];
    for name in names.into_iter().filter(|name| cfg!(target_os = "linux") || !name.starts_with("/proc")) {
        for (redirection, kept) in [(">>", "earlier\n"), (">", "")] {
            folder.write("log", "earlier\n");
            assert_eq!(folder.script(&format!("psa solve ukp.lp --json --solution {name} {redirection} log")).code, 0);
            let log = folder.read("log");
            assert!(log.starts_with(&format!("{kept}{SOLUTION}{{\"name\"")), "{name} {redirection}: {log}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn another_descriptor_is_appended_to() {
    let folder = Folder::new();
    for words in ["/proc/self/fd/2 2>>log", "log 2>>log", "/dev/fd/7 7>>log", "/proc/self/fd/7 7>>log"] {
        folder.write("log", "earlier\n");
        assert_eq!(folder.script(&format!("psa solve ukp.lp --solution {words}")).code, 0);
        assert_eq!(folder.read("log"), format!("earlier\n{SOLUTION}"), "{words}");
    }
    folder.script("psa solve ukp.lp --solution /dev/fd/77").assert_refused("not open");
}

#[test]
fn no_name_lets_one_file_overwrite_another_of_the_run() {
    let folder = Folder::new();
    fs::hard_link(folder.path("ukp.lp"), folder.path("hard.lp")).unwrap();
    symlink("c", folder.path("to-c")).unwrap();
    for (line, cause) in [
        ("psa solve ukp.lp --solution hard.lp", "the model's own file"),
        ("psa convert ukp.lp hard.lp", "the model's own file"),
        ("psa solve - --solution ukp.lp < ukp.lp", "the model's own file"),
        ("psa solve ukp.lp --solution /dev/stdout >> ukp.lp", "the model's own file"),
        ("psa solve ukp.lp --solution to-c --checkpoint c", "--solution file too"),
        ("psa solve ukp.lp --checkpoint out > out", "other output goes there"),
    ] {
        folder.script(line).assert_refused(cause);
    }
    assert_eq!(folder.read("ukp.lp"), UKP);
}

#[test]
fn a_link_to_a_file_that_is_yet_to_come_is_followed() {
    let folder = Folder::new();
    fs::create_dir(folder.path("in")).unwrap();
    for (link, target) in [("a", "in/b"), ("in/b", "x.sol"), ("c", "in/c"), ("lost", "nowhere/x"), ("loop", "loop")] {
        symlink(target, folder.path(link)).unwrap();
    }
    assert_eq!(folder.run("solve ukp.lp --solution a --checkpoint c").code, 0);
    assert!(["a", "in/b", "c"].iter().all(|link| folder.path(link).is_symlink()));
    assert!(folder.read("in/x.sol") == SOLUTION && folder.read("in/c").starts_with("psa-checkpoint"));
    folder.run("solve ukp.lp --solution lost").assert_refused("its folder does not exist");
    folder.run("solve ukp.lp --solution loop").assert_refused("cannot write loop");
}

#[test]
fn hard_links_show_the_new_content_or_all_of_the_old() {
    let folder = Folder::new();
    folder.write("x.sol", "");
    fs::hard_link(folder.path("x.sol"), folder.path("twin")).unwrap();
    for old in ["", "short", &"long ".repeat(100)] {
        folder.write("x.sol", old);
        assert_eq!(folder.script("ulimit -f 0; psa solve ukp.lp --solution x.sol").code, 1);
        assert_eq!(folder.read("twin"), old);
        assert_eq!(folder.run("solve ukp.lp --solution x.sol").code, 0);
        assert_eq!((folder.read("twin").as_str(), folder.names().len()), (SOLUTION, 4));
    }
}

#[test]
fn a_limit_on_the_size_of_files_fails_the_save_and_not_the_run() {
    let folder = Folder::new();
    for flag in ["--solution", "--checkpoint"] {
        let run = folder.script(&format!("ulimit -f 0; psa solve ukp.lp --json {flag} x"));
        assert_eq!((run.code, run.lines()[0]["objective"].as_str()), (1, Some("11")));
        assert!(run.err.contains("cannot write x") && folder.names().len() == 2, "{}", run.err);
    }
}

#[test]
fn a_closed_pipe_behind_the_solution_is_no_error() {
    let folder = Folder::new();
    let mut child = folder.command("solve - --solution /dev/stdout").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(UKP.as_bytes()).unwrap();
    let run = finish(child);
    assert_eq!((run.code, run.err.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_replaced_file_keeps_its_attributes() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    let (folder, mut value) = (Folder::new(), [0; 4]);
    folder.write("x.sol", "old");
    if setxattr(folder.path("x.sol"), "user.tag", b"mine", XattrFlags::empty()).is_err() {
        return skip("the file system has no extended attributes");
    }
    assert_eq!(folder.run("solve ukp.lp --solution x.sol").code, 0);
    assert_eq!((getxattr(folder.path("x.sol"), "user.tag", &mut value), &value), (Ok(4), b"mine"));
}

/// Past the test harness, which shows the output only of a test that fails.
fn skip(reason: &str) {
    let test = std::thread::current();
    let line = format!("skipped {}: {reason}\n", test.name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// A folder of this mode, with root's `x.sol` of that mode and a `psa` that anyone can run. Only root can make it.
fn shared_folder(mode: u32, file_mode: u32) -> Option<Folder> {
    let folder = Folder::new();
    if !rustix::process::geteuid().is_root() {
        skip("it takes root to act as two users");
        return None;
    }
    folder.write("x.sol", "old");
    assert_eq!(folder.script("cp \"$PSA\" psa; chmod a+rx psa ukp.lp").code, 0);
    fs::set_permissions(folder.path("x.sol"), Permissions::from_mode(file_mode)).unwrap();
    fs::set_permissions(folder.path(""), Permissions::from_mode(mode)).unwrap();
    Some(folder)
}

fn as_nobody(folder: &Folder, line: &str) -> Finished {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).current_dir(folder.path("")).uid(NOBODY).gid(NOBODY);
    finish(shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
fn a_file_is_written_where_the_shell_may_write_it() {
    for modes in [(0o777, 0o644), (0o777, 0o666), (0o1777, 0o644), (0o1777, 0o666), (0o755, 0o666), (0o755, 0o644)] {
        let Some(folder) = shared_folder(modes.0, modes.1) else { return };
        let allowed = as_nobody(&folder, "true >> x.sol").code == 0;
        assert_eq!(allowed, modes.1 == 0o666);
        let run = as_nobody(&folder, "./psa solve ukp.lp --solution x.sol");
        assert_eq!((run.code, folder.read("x.sol").as_str()), if allowed { (0, SOLUTION) } else { (2, "old") });
        let file = folder.path("x.sol").metadata().unwrap();
        assert_eq!((file.uid(), file.gid(), file.mode() & 0o777, folder.names().len()), (0, 0, modes.1, 4));
    }
}

#[test]
fn a_file_that_root_replaces_stays_its_owner_s() {
    let Some(folder) = shared_folder(0o755, 0o600) else { return };
    chown(folder.path("x.sol"), Some(NOBODY), Some(NOBODY)).unwrap();
    assert_eq!(folder.run("solve ukp.lp --solution x.sol").code, 0);
    assert_eq!(as_nobody(&folder, "cat x.sol").out, SOLUTION);
    assert_eq!(folder.path("x.sol").metadata().unwrap().gid(), NOBODY);
}

#[test]
fn bash_completes_files_flags_and_values() {
    let folder = Folder::new();
    folder.write("my model.lp", UKP);
    for (words, expected) in [
        ("so", "solve\n"),
        ("--v", "--version\n"),
        ("solve ''", "my model.lp\npair.txt\nukp.lp\n"),
        ("solve my", "my model.lp\n"),
        ("check ukp.lp my", "my model.lp\n"),
        ("solve ukp.lp --solution m", "my model.lp\n"),
        ("solve ukp.lp --json p", "pair.txt\n"),
        ("solve --checkp", "--checkpoint\n--checkpoint-every\n"),
        ("solve --method p", "paper\n"),
        ("solve --method = j", "join\n"),
        ("solve --threads ''", "\n"),
        ("completions b", "bash\n"),
    ] {
        let run = folder.script(&format!(
            r#"eval "$(psa completions bash)"; COMP_WORDS=(psa {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _psa psa "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            printf '%s\n' "${{COMPREPLY[@]}}" | sort"#
        ));
        assert_eq!((run.out.as_str(), run.err.as_str()), (expected, ""), "{words}");
    }
}
