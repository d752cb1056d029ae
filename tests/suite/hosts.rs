//! A host that supplies the world: output, files, the clock and the seed. And the thread that keeps time limits.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use listack::{Clock, ErrorKind, Host, Interpreter, Language, Limits};

use crate::support::Folder;

fn listack_with(host: Host) -> Interpreter {
    Interpreter::with(Language::Listack, Limits::default().memory(4 << 20), host)
}

#[derive(Clone, Default)]
struct Transcript(Arc<Mutex<String>>);

impl Transcript {
    fn text(&self) -> String {
        self.0.lock().unwrap().clone()
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        assert_ne!(bytes, b"panic");
        self.0.lock().unwrap().push_str(str::from_utf8(bytes).unwrap());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.lock().unwrap().push('|');
        Ok(())
    }
}

#[test]
fn output_arrives_as_it_is_printed_and_is_flushed_once() {
    let transcript = Transcript::default();
    let mut listack = listack_with(Host::captured().output(transcript.clone()));
    let seen = transcript.clone();
    listack.register("so_far", move || seen.text()).unwrap();
    listack.run("1 print 2 print so_far 3 print").unwrap();
    assert_eq!((listack.pop(), transcript.text()), (Ok("12".to_owned()), "123|".to_owned()));
    listack.run("1").unwrap();
    assert_eq!(transcript.text(), "123|");
}

#[test]
fn a_writer_that_panics_in_compiled_code_ends_only_the_run() {
    let mut listack = listack_with(Host::captured().output(Transcript::default()));
    let error = listack.run(r#"1 range 50_000 each {< 50_000 if {"."} {"panic"} print}"#).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Output, "{error}");
    listack.run("1 print").unwrap();
}

#[test]
fn files_in_memory_behave_as_those_on_the_disk() {
    const STEPS: [&str; 24] = [
        r#""@a.txt" read_file"#,
        r#""@sub/../a.txt" file_size"#,
        r#""@sub" read_file"#,
        r#""@nothing" read_file"#,
        r#""@" list_dir"#,
        r#""@a.txt" list_dir"#,
        r#""@a.txt" append_file "é" "@a.txt" read_bytes"#,
        r#""@new" append_file "x" "@new" read_file"#,
        r#""@no/such" write_file "x""#,
        r#""@a.txt/under" write_file "x""#,
        r#""@sub" write_file "x""#,
        r#""@x/y/z" make_dir "@x/y" dir?"#,
        r#""@a.txt/y" make_dir"#,
        r#""@a.txt" copy_file "@x/y/c" "@x/y" list_dir"#,
        r#""@a.txt" copy_file "@new""#,
        r#""@sub" copy_file "@other""#,
        r#""@x" rename_file "@x/y/w""#,
        r#""@x" rename_file "@sub/x" "@sub/x/y/c" read_file "@x" file_exists?"#,
        r#""@sub" delete_file"#,
        r#""@sub/x/y/z" delete_file "@new" delete_file "@" list_dir "@sub/x/y" list_dir"#,
        r#""@new" delete_file"#,
        r#"require: "@sub/b" require: "@sub/../sub/b""#,
        r#"import: "@sub/loop""#,
        r#""/dev/stdout" write_file "seen""#,
    ];
    let files = [
        ("a.txt", "a\r\nb"),
        ("sub/b.ls", r#"import: "c""#),
        ("sub/c.ls", "7"),
        ("sub/loop.ls", r#"import: "./loop""#),
    ];
    let folder = Folder::with(&files);
    let outcomes = |host, root: &str| {
        let mut listack = listack_with(host);
        STEPS.map(|step| {
            listack.clear();
            let is_ok = listack.run(&step.replace('@', root)).is_ok();
            (step, is_ok, listack.show_stack().unwrap(), listack.take_output())
        })
    };
    let on_disk =
        outcomes(Host::captured().unsandboxed(), &format!("{}/", folder.path().display()).replace('\\', "/"));
    assert_eq!(on_disk.iter().filter(|(_, is_ok, ..)| *is_ok).count(), 11);
    on_disk
        .iter()
        .zip(&outcomes(Host::captured().files(files), "./"))
        .for_each(|(disk, memory)| assert_eq!(disk, memory));
}

#[test]
fn files_in_memory_shut_the_disk_and_are_not_shared() {
    let folder = Folder::with(&[("real.txt", "on the disk")]);
    let host = Host::captured().files([("given", "1")]);
    for host in [host.clone(), host.unsandboxed()] {
        let mut listack = listack_with(host);
        listack.push(folder.path().join("real.txt").to_str().unwrap()).unwrap();
        listack.run(r#"file_exists? "Cargo.toml" file_exists? "given" append_file "2""#).unwrap();
        assert_eq!(
            (listack.show_stack().unwrap(), listack.file("given")),
            ("false false".into(), Some(b"12".into()))
        );
    }
    assert_eq!(listack_with(Host::captured().unsandboxed()).file("Cargo.toml"), None);
}

#[test]
fn what_programs_write_to_memory_counts_against_the_limit() {
    let greedy = [
        r#"while: {true} {"log" append_file "0123456789"}"#,
        r#"0 while: {true} {inc dup >string make_dir}"#,
        r#""big" write_file ("x" * 100_000) 0 while: {true} {inc dup >string "big" swap .copy_file}"#,
    ];
    for code in greedy {
        let outcome = listack_with(Host::captured().files([("log", "")])).run(code);
        assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::MemoryLimit), "{code}");
    }
}

#[test]
fn stacky_imports_from_memory_and_a_main_file_may_be_there() {
    let host = Host::captured()
        .files([("app/main.sy", "```\n\"lib\" import 1 +\n```"), ("app/lib.sy", "```\n41\n```")]);
    let mut stacky = Interpreter::with(Language::Stacky, Limits::default(), host);
    stacky.run_file("app/main.sy").unwrap();
    assert_eq!(stacky.pop(), Ok(42));
}

#[test]
fn a_clock_that_stands_still_does_not_lift_the_time_limit() {
    let limits = Limits::default().time(Duration::from_millis(20));
    let mut listack = Interpreter::with(Language::Listack, limits, Host::captured().clock(|| Duration::ZERO));
    for code in ["while: {true} {}", "60 sleep"] {
        assert_eq!(listack.run(code).unwrap_err().kind(), ErrorKind::TimeLimit);
    }
}

#[test]
fn a_clock_that_panics_is_an_error_of_the_program() {
    struct Broken;
    impl Clock for Broken {
        fn now(&self) -> Duration {
            panic!("no time")
        }

        fn sleep(&self, _: Duration) -> Duration {
            panic!("no rest")
        }
    }
    let mut listack = listack_with(Host::captured().clock(Broken));
    for code in ["now", "timer_start", "timer_check", "1 sleep"] {
        assert!(listack.run(code).unwrap_err().message().ends_with("the host's clock panicked"), "{code}");
    }
}

#[test]
fn a_seed_is_that_of_seed_random() {
    let mut listack = listack_with(Host::captured().seed(7));
    listack.run("random 7 seed_random random .=").unwrap();
    assert_eq!(listack.pop(), Ok(true));
}

#[test]
fn each_interpreter_has_its_own_time_limit() {
    let timed = |time| Interpreter::with(Language::Listack, Limits::default().time(time), Host::captured());
    let patient = thread::spawn(move || timed(Duration::MAX).run("0.2 sleep"));
    let hasty = [1, 5, 30].map(|milliseconds| {
        thread::spawn(move || {
            let mut listack = timed(Duration::from_millis(milliseconds));
            [(); 5].map(|()| listack.run("while: {true} {}").unwrap_err().kind())
        })
    });
    assert_eq!(hasty.map(|thread| thread.join().unwrap()), [[ErrorKind::TimeLimit; 5]; 3]);
    assert_eq!(patient.join().unwrap(), Ok(()));
}

#[test]
fn time_between_runs_does_not_count() {
    let time = Duration::from_millis(500);
    let mut listack = Interpreter::with(Language::Listack, Limits::default().time(time), Host::captured());
    listack.run("1").unwrap();
    thread::sleep(time + time / 5);
    assert_eq!(listack.run("2"), Ok(()));
}
