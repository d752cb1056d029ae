//! Running the binary, in a scratch folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;

/// What a run of the binary left.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs a command to its end.
    pub fn of(command: &mut Command, stdin: impl AsRef<[u8]>) -> Self {
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
        // The program need not read all of it.
        thread::spawn(move || pipe.write_all(&stdin));
        Self::finish(child)
    }

    /// Waits for a process that has been started.
    pub fn finish(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output
            .status
            .code()
            .unwrap_or_else(|| panic!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
        Self { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The standard output of a run that must have succeeded in silence.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{self:?}");
        self.stdout
    }

    /// The standard output of a run that must have ended with `status` and said `complaint`.
    #[track_caller]
    pub fn failure(self, status: i32, complaint: &str) -> String {
        assert!(
            self.status == status && self.stderr.contains(complaint),
            "no {status}, {complaint:?}: {self:?}"
        );
        self.stdout
    }
}

/// The binary, to be run at the root of the project with its output captured.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_listack"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("STACKY_LIBRARY_PATH");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn listack(arguments: &[&str]) -> Run {
    listack_with_input(arguments, "")
}

pub fn listack_with_input(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    Run::of(&mut command(arguments), stdin)
}

/// The files in a folder and in all those below it, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// A scratch folder, removed when it is dropped.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder of files, given as name and text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Writes each text to a file that is named by its number, and runs the binary on them all at once.
    pub fn listack_on_all(&self, arguments: &[&str], extension: &str, texts: &[&str]) -> Run {
        let names: Vec<_> = (0..texts.len()).map(|number| format!("{number}.{extension}")).collect();
        for (name, text) in names.iter().zip(texts) {
            self.write(name, text);
        }
        Run::of(command(arguments).args(names).current_dir(self.path()), "")
    }

    /// Runs the binary here.
    pub fn listack(&self, arguments: &[&str]) -> Run {
        Run::of(command(arguments).current_dir(self.path()), "")
    }

    /// Runs a line of `sh` here, in which `listack` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Run {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"listack() {{ "$0" "$@"; }}; {line}"#), env!("CARGO_BIN_EXE_listack")]);
        Run::of(shell.current_dir(self.path()).stdout(Stdio::piped()).stderr(Stdio::piped()), "")
    }
}

pub const ENGINES: &[&str] = if cfg!(feature = "jit") { &["step", "vm", "jit"] } else { &["step", "vm"] };

/// The definition of a language, and its fastest tier with everything compiled at once.
pub const TIERS: [&[&str]; 2] = [&["--engine", "step"], &["--eager"]];

/// Checks the stack that each program leaves, on both [`TIERS`].
#[track_caller]
pub fn assert_stacks(language: &str, cases: &[(&str, &str)]) {
    for (code, stack) in cases {
        for tier in TIERS {
            let run = listack_with_input(&[tier, &["--lang", language, "--stack", "-"]].concat(), code);
            assert_eq!(run.success(), format!("{stack}\n"), "{code} with {tier:?}");
        }
    }
}

/// Checks that each program prints nothing, and fails at a `LINE:COLUMN` with a complaint, on both [`TIERS`].
#[track_caller]
pub fn assert_failures(language: &str, status: i32, cases: &[(&str, &str, &str)]) {
    for (code, place, complaint) in cases {
        for tier in TIERS {
            let run = listack_with_input(&[tier, &["--lang", language, "-"]].concat(), code);
            assert!(run.stderr.contains(&format!(":{place}\n")), "{code} with {tier:?}: {run:?}");
            assert_eq!(run.failure(status, complaint), "");
        }
    }
}

/// Runs `main.ls` on every tier, which must all say the same.
#[track_caller]
pub fn on_every_tier(code: &str) -> Run {
    let folder = Folder::with(&[("main.ls", code)]);
    let expected = folder.listack(&["--engine", "step", "main.ls"]);
    for engine in &ENGINES[1..] {
        for eager in [&[][..], &["--eager"]] {
            let run = folder.listack(&[&["--engine", engine], eager, &["main.ls"]].concat());
            assert_eq!(run, expected, "{code} on {engine} {eager:?}");
        }
    }
    expected
}
