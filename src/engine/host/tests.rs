use std::cell::RefCell;
use std::io::{ErrorKind, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::thread;

use super::*;
use crate::value::budget::{Alarm, Budget};

/// A stream that tells what was done to it. It gives one byte a read, then waits for ever.
#[derive(Clone, Default)]
struct Probe {
    log: Rc<RefCell<Vec<String>>>,
    input: &'static [u8],
    failure: Option<ErrorKind>,
}

impl Write for Probe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.log.borrow_mut().push(String::from_utf8_lossy(bytes).into_owned());
        self.failure.map_or(Ok(bytes.len()), |kind| Err(kind.into()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Probe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.input.is_empty() {
            Err(ErrorKind::Interrupted.into())
        } else {
            self.input.read(&mut buffer[..1])
        }
    }
}

impl Keyboard for Probe {
    fn set_typing(&mut self, typing: Typing) {
        self.log.borrow_mut().push(format!("{typing:?}"));
    }
}

fn probed(probe: &Probe, is_terminal: bool) -> HostIo {
    HostIo {
        stdin: Input::new(probe.clone()),
        stdout: Output::to(probe.clone(), is_terminal),
        ..HostIo::default()
    }
}

fn line(host: &mut HostIo) -> Option<String> {
    host.read_line(Echo::On).unwrap().map(|line| line.to_string())
}

#[test]
fn lines_and_characters_share_the_input() {
    let mut host = HostIo {
        stdin: Input::from_bytes(b"\xef\xbb\xbfa\r\n\n\xc3\xa9b\xff\nend".into()),
        ..HostIo::default()
    };
    assert_eq!([line(&mut host).unwrap(), line(&mut host).unwrap()], ["a", ""]);
    assert_eq!(host.read_char(Echo::On), Ok(Some('é')));
    assert_eq!(&*host.read_all().unwrap(), "bÿ\nend");
    assert_eq!((line(&mut host), host.read_char(Echo::Off)), (None, Ok(None)));
}

#[test]
fn a_character_or_line_end_may_arrive_in_pieces() {
    let mut host = probed(&Probe { input: "世\r\n".as_bytes(), ..Probe::default() }, false);
    assert_eq!(line(&mut host).unwrap(), "世");
}

#[test]
fn a_terminal_gets_each_line_and_a_pipe_gets_them_together() {
    for (is_terminal, expected) in [(true, &["ab\n", "c"][..]), (false, &["ab\nc"])] {
        let probe = Probe::default();
        let mut host = probed(&probe, is_terminal);
        ["a", "b\n", "c", ""].iter().for_each(|text| host.write_str(text).unwrap());
        assert!(!host.stdout.at_line_start());
        drop(host);
        assert_eq!(*probe.log.borrow(), expected);
    }
}

#[test]
fn the_alarm_ends_a_wait_and_the_terminal_is_restored() {
    let alarm = Arc::new(Alarm::default());
    let budget = Budget::new(1 << 20, alarm.clone());
    let _loan = budget.lend();
    let probe = Probe::default();
    let mut host = probed(&probe, true);
    host.write_str("key? ").unwrap();
    thread::spawn(move || alarm.ring(Abort::Time));
    assert_eq!(host.read_char(Echo::Off), Err(Abort::Time.into()));
    assert_eq!(*probe.log.borrow(), ["Key(Off)", "key? ", "Line(On)"]);
    assert_eq!(host.sleep(Duration::MAX), Err(Abort::Time.into()));
}

#[test]
fn a_closed_pipe_is_told_from_a_full_disk() {
    let failure = |kind| probed(&Probe { failure: Some(kind), ..Probe::default() }, true).write_line("a");
    assert_eq!(failure(ErrorKind::BrokenPipe), Err(HostError::Closed));
    let full = "cannot write to standard output: no storage space";
    assert_eq!(failure(ErrorKind::StorageFull), Err(HostError::Unwritable(full.into())));
}

#[test]
fn captured_output_and_input_count_against_the_budget() {
    let budget = Budget::new(100_000, Arc::default());
    let _loan = budget.lend();
    let mut host = HostIo { stdin: Input::from_bytes(vec![b'x'; 200_000]), ..HostIo::default() };
    assert_eq!(host.read_line(Echo::On).err(), Some(Abort::Memory.into()));
    let written = (0..20_000).take_while(|_| host.write_str("0123456789").is_ok()).count();
    assert!((9_000..=10_000).contains(&written), "{written}");
    assert_eq!(host.stdout.take().len(), written * 10);
    assert_eq!(budget::left(), 100_000);
}

#[test]
fn files_and_environment_work_only_outside_the_sandbox() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("é b.txt");
    let mut host = HostIo::default();
    let refusals = [
        host.write_file(&path, "a").err(),
        host.append_file(&path, "a").err(),
        host.read_file(&path).err(),
        host.load_source(&path).err(),
        host.exists(&path).err(),
        host.find_import("b", [&path]).err(),
        host.list_dir(&folder).err(),
        host.get_env("PATH").err(),
        host.set_env("PATH", None).err(),
    ];
    assert!(refusals.into_iter().all(|error| error.unwrap().to_string().ends_with("the sandbox forbids it")));

    host.sandboxed = false;
    assert_eq!(host.exists(&path), Ok(false));
    host.write_file(&path, "a\r\n").unwrap();
    host.append_file(&path, "b").unwrap();
    assert_eq!(&*host.read_file(&path).unwrap(), "a\nb");
    assert_eq!(&*host.list_dir(&folder).unwrap()[0], "é b.txt");
    host.set_env("PATH", Some("mine")).unwrap();
    assert_eq!(host.get_env("PATH").unwrap().as_deref(), Some("mine"));
    assert_ne!(env::var("PATH").unwrap(), "mine");
}
