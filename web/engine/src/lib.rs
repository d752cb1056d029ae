//! The engine's exports and imports as a WebAssembly module. All the work is in `listack::playground`.

use listack::playground::{self, Browser};
use wasm_bindgen::prelude::*;

// The module has no other way out, and `module.ts` defines this object.
#[wasm_bindgen(js_namespace = listackHost)]
extern "C" {
    fn now() -> f64;
    fn random() -> f64;
    fn write(stream: &str, text: &str);
    fn report(report: &str);
    fn panicked(message: &str);
}

const BROWSER: Browser = Browser { now, random, write, report };

/// A trap that comes with no message is then known to be a failed allocation.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
}

#[wasm_bindgen]
pub fn words(language: &str) -> Result<String, String> {
    playground::words(language)
}

#[wasm_bindgen]
pub fn run(program: &str) -> Result<String, String> {
    playground::run(program, BROWSER)
}

#[wasm_bindgen]
pub struct Editing(playground::Editing);

#[wasm_bindgen]
impl Editing {
    #[wasm_bindgen(constructor)]
    pub fn new(code: &str) -> Result<Self, String> {
        playground::Editing::new(code).map(Self)
    }

    pub fn highlight(&self) -> String {
        self.0.highlight()
    }

    pub fn check(&self) -> String {
        self.0.check()
    }

    pub fn hover(&self, offset: usize) -> String {
        self.0.hover(offset)
    }

    pub fn complete(&self, offset: usize) -> String {
        self.0.complete(offset)
    }

    pub fn format(&self) -> String {
        self.0.format()
    }
}

#[wasm_bindgen]
pub struct Stepping(playground::Stepping);

#[wasm_bindgen]
impl Stepping {
    pub fn start(program: &str) -> Result<Option<Stepping>, String> {
        Ok(playground::Stepping::start(program, BROWSER)?.map(Self))
    }

    pub fn go(&mut self, goal: &str) -> Result<(), String> {
        self.0.go(goal)
    }

    pub fn work(&mut self, milliseconds: u32) -> Option<String> {
        self.0.work(milliseconds).map(String::from)
    }

    pub fn pause(&mut self) {
        self.0.pause();
    }

    #[wasm_bindgen(js_name = workAhead)]
    pub fn work_ahead(&mut self, milliseconds: u32) -> bool {
        self.0.work_ahead(milliseconds)
    }

    #[wasm_bindgen(js_name = setBreakpoints)]
    pub fn set_breakpoints(&mut self, lines: &[u32]) {
        self.0.set_breakpoints(lines);
    }

    pub fn length(&self) -> String {
        self.0.length()
    }

    pub fn moment(&mut self) -> String {
        self.0.moment()
    }
}
