//! An interpreter gives back every byte: when it is dropped, and from run to run.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use listack::{ErrorKind, Host, Interpreter, Language, Limits};

thread_local! {
    /// What this thread has allocated, less what it has freed.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

pub fn held() -> isize {
    HELD.get()
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        unsafe { System.dealloc(block, layout) }
    }
}

/// Recursive words, since they could hold themselves, run often enough to be compiled; and runs cut short.
const PROGRAMS: [(Language, &str); 9] = [
    (Language::Listack, r#"def: "fib" [Int] {dup < 2 if {} {dup dec fib swap - 2 fib .+}} 15 fib"#),
    (Language::Listack, r#"def: "ping" [] {pong 1} def: "pong" [] {["a"] map {0 |> ping <|}} ping"#),
    (Language::Listack, r#"{@!x} @>x 40 times {"a b" re_split " " tally >json drop} oops @!x"#),
    (Language::Stacky, "[[[dup 2 <] [] [dup 1 - fib swap 2 - fib +] ?] @] 'fib local 15 fib"),
    (Language::Stacky, r#"[["a" 'x; deep 1] [drop] catch] 'deep local deep"#),
    (Language::Foray, "(:n n 2 < (n) (n 1 - fib; n 2 - fib; +) if) :fib 15 fib;"),
    (Language::Foray, r#"("a" :x deep; 1) :deep deep;"#),
    (Language::Xy, "; fib dup 2 < [] [dup 1 - fib swap 2 - fib +] if ; 15 fib"),
    (Language::Xy, r#"; deep "a" { a [a] deep a } ; deep"#),
];

#[test]
fn dropping_an_interpreter_frees_all_that_it_held() {
    for (language, code) in PROGRAMS {
        let held_after_one_more = || {
            drop(Interpreter::with(language, Limits::default().steps(50_000), Host::captured()).run(code));
            HELD.get()
        };
        // The first one also fills the tables that the process shares.
        assert_eq!(held_after_one_more(), held_after_one_more(), "{code}");
    }
}

#[test]
fn running_the_same_code_again_and_again_stays_within_the_limit() {
    const LIMIT: u64 = 1 << 20;
    for (language, code) in PROGRAMS {
        let limits = Limits::default().steps(1000).memory(LIMIT);
        let mut interpreter = Interpreter::with(language, limits, Host::captured());
        let mut held_after = |rounds| {
            for round in 0..rounds {
                interpreter.clear();
                let outcome = interpreter.run(code).map_err(|error| error.kind());
                assert_ne!(outcome, Err(ErrorKind::MemoryLimit), "round {round} of {code}");
            }
            HELD.get()
        };
        let growth = -held_after(1) + held_after(200);
        assert!(growth < 2 * LIMIT as isize, "{code}: {growth} bytes more");
    }
}
