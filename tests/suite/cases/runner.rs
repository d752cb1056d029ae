//! Runs one case in a scratch folder, and judges what it did.

use std::env;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::cases::case::{Case, Texts};
use crate::support::{Folder, Run};

/// Only a hang takes this long, even under an emulator.
const PATIENCE: Duration = Duration::from_secs(120);

/// Runs a case with the flags that choose a tier. The error says what is wrong.
pub fn check(case: &Case, tier: &[&str]) -> Result<(), String> {
    judge(case, &run(case, tier)?)
}

fn run(case: &Case, tier: &[&str]) -> Result<Run, String> {
    let folder = Folder::with(&[]);
    for (name, text) in &case.files {
        folder.write(name, text);
    }
    folder.write(case.lang.main_file(), case.source());

    let binary = env::var_os("LISTACK_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_listack").into());
    let binary = Path::new(env!("CARGO_MANIFEST_DIR")).join(binary);
    let mut command = Command::new(&binary);
    match &case.tool {
        Some(tool) => command.arg(tool),
        None => command.args(tier),
    };
    command.args(["--lang", case.lang.name()]).args(case.stack.is_some().then_some("--stack"));
    command.arg(case.lang.main_file()).args(&case.args);
    command.current_dir(folder.path()).env_remove("STACKY_LIBRARY_PATH");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = command.spawn().unwrap_or_else(|error| panic!("{}: {error}", binary.display()));
    finish(child, case.stdin.clone())
}

/// Unlike [`Run::finish`], this survives a crash or a hang, so that the report can name the case.
fn finish(mut child: Child, stdin: String) -> Result<Run, String> {
    let mut pipe = child.stdin.take().unwrap();
    thread::spawn(move || pipe.write_all(stdin.as_bytes()));
    let (stdout, stderr) = (drain(child.stdout.take().unwrap()), drain(child.stderr.take().unwrap()));
    let texts = stdout.recv_timeout(PATIENCE).and_then(|stdout| Ok((stdout, stderr.recv_timeout(PATIENCE)?)));
    if texts.is_err() {
        child.kill().unwrap();
    }
    let ending = child.wait().unwrap();
    let (stdout, stderr) = texts.map_err(|_| format!("it did not end in {PATIENCE:?}"))?;
    let status = ending.code().ok_or_else(|| format!("{ending}; standard error is {stderr:?}"))?;
    Ok(Run { status, stdout, stderr })
}

fn drain(mut pipe: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).unwrap();
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}

fn judge(case: &Case, run: &Run) -> Result<(), String> {
    let Run { status, stdout, stderr } = run;
    if *status != case.status {
        return Err(format!("the status is {status}, not {}; standard error is {stderr:?}", case.status));
    }
    let mut printed = stdout.as_str();
    if let Some(expected) = &case.stack {
        let all = stdout.strip_suffix('\n').unwrap_or(stdout);
        let (before, stack) = all.rsplit_once('\n').unwrap_or(("", all));
        if stack.trim_end_matches(' ') != expected {
            return Err(format!("the stack is {stack:?}, not {expected:?}"));
        }
        printed = before;
    }
    if trimmed_lines(printed) != trimmed_lines(&case.stdout) {
        return Err(format!("the output is {printed:?}, not {:?}", case.stdout));
    }
    let mut wanted = case.stderr_has.iter().flat_map(Texts::as_slice);
    if let Some(missing) = wanted.find(|text| !stderr.contains(*text)) {
        return Err(format!("standard error lacks {missing:?}: {stderr:?}"));
    }
    if case.quiet && !stderr.is_empty() {
        return Err(format!("standard error is not empty: {stderr:?}"));
    }
    Ok(())
}

/// The lines of a text, without spaces at their ends and without the empty ones at its end.
fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end_matches([' ', '\n']).split('\n').map(|line| line.trim_end_matches(' ')).collect()
}

#[test]
fn each_key_can_fail_a_case() {
    let run = Run { status: 0, stdout: "a \n\n1 2\n".into(), stderr: "careful".into() };
    let verdict = |keys: &str| {
        let case = format!("name = ''\nbasis = 'spec'\nlang = 'xy'\ncode = ''\n{keys}");
        judge(&toml::from_str(&case).unwrap(), &run)
    };
    let right = "stack = '1 2'\nstdout = 'a'";
    assert_eq!(verdict(&format!("{right}\nstderr_has = ['care', 'ful']")), Ok(()));
    for (keys, complaint) in [
        (format!("{right}\nstatus = 1"), "the status"),
        (format!("{right}\nstderr_has = 'careless'"), "lacks"),
        (format!("{right}\nstderr_has = ['care', 'less']"), "lacks"),
        (format!("{right}\nquiet = true"), "not empty"),
        ("stack = '2'\nstdout = 'a'".into(), "the stack"),
        ("stack = '1 2'".into(), "the output"),
        ("stdout = 'a'".into(), "the output"),
    ] {
        assert!(verdict(&keys).is_err_and(|fault| fault.contains(complaint)), "{keys}");
    }
}
