//! Reads the `Code` and the `Program` of a request.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value as Json;

use super::text::Text;
use crate::api::session::Session;
use crate::api::{Language, Limits};
use crate::engine::Tier;
use crate::engine::host::{HostIo, Input};
use crate::lang::stacky::FENCE;
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, Origin, Source};
use crate::tools::check::Imports;
use crate::tools::outcome::ShowStack;

/// The module's memory ends at 1 GB, and a growing List holds its old room and its new for a moment.
const MOST_MEMORY: u64 = 512 << 20;

pub struct Code {
    pub language: Language,
    pub text: Rc<Text>,
    files: Vec<(PathBuf, Arc<Vec<u8>>)>,
}

pub struct Program {
    pub code: Code,
    input: String,
    args: Vec<String>,
    pub limits: Limits,
    pub most_output: u64,
    is_strict: bool,
    pub showing: ShowStack,
}

pub fn parse(request: &str) -> Result<Json, String> {
    serde_json::from_str(request).map_err(|error| error.to_string())
}

pub fn language_named(name: &str) -> Result<Language, String> {
    let language = Language::ALL.into_iter().find(|language| language.name() == name);
    language.ok_or_else(|| format!("there is no language `{name}`"))
}

fn string(value: &Json) -> &str {
    value.as_str().unwrap_or_default()
}

impl Code {
    pub fn read(request: &Json) -> Result<Self, String> {
        let (language, text) = (language_named(string(&request["language"]))?, string(&request["text"]));
        let name =
            request["name"].as_str().map_or_else(|| format!("main.{}", language.extension()), String::from);
        // In a Stacky file, whatever has no fence around it is prose.
        let is_bare = matches!(language, Language::Stacky | Language::Stacky03)
            && !text.contains(FENCE)
            && request["isFile"] != true;
        let origin = if is_bare { Origin::Text } else { Origin::Main(name.clone().into()) };
        let files = request["files"].as_object().into_iter().flatten();
        let files =
            files.map(|(path, content)| (path.as_str(), string(content))).chain([(name.as_str(), text)]);
        let files = files.map(|(path, content)| (path.into(), Arc::new(content.into()))).collect();
        Ok(Self { language, text: Rc::new(Text::new(&name, origin, text)), files })
    }

    fn give_files(&self, host: &mut HostIo) {
        host.replace_disk(self.files.iter().cloned().collect());
        host.sandboxed = false;
    }
}

impl Imports for Code {
    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        let (host, name) = (self.host(), path.to_string_lossy());
        let content =
            host.file_in_memory(path).ok_or_else(|| Diagnostic::error(format!("cannot read {name}")))?;
        Ok(source::load_from(&name, content, Origin::Import(path.to_owned()), MAX_SOURCE_BYTES)?.source)
    }

    fn host(&self) -> HostIo {
        let mut host = HostIo::default();
        self.give_files(&mut host);
        host
    }
}

impl Program {
    pub fn read(request: &str) -> Result<Self, String> {
        let request = parse(request)?;
        let limit = |name: &str| request["limits"][name].as_f64();
        Ok(Self {
            code: Code::read(&request)?,
            input: string(&request["input"]).into(),
            args: request["args"].as_array().into_iter().flatten().map(|each| string(each).into()).collect(),
            limits: Limits {
                memory: limit("memoryBytes").map_or(MOST_MEMORY, |bytes| MOST_MEMORY.min(bytes as u64)),
                steps: limit("steps").map(|steps| steps as u64),
                time: limit("seconds").and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            },
            most_output: limit("outputBytes").map_or(u64::MAX, |bytes| bytes as u64),
            is_strict: request["strict"] == true,
            showing: match string(&request["showStack"]) {
                "always" => ShowStack::Always,
                "file" => ShowStack::File,
                _ => ShowStack::Nonempty,
            },
        })
    }

    pub fn input(&self) -> Input {
        Input::from_bytes(self.input.clone().into())
    }

    /// `host` brings the streams, the clock and the seed.
    pub fn session(&self, mut host: HostIo) -> Session {
        self.code.give_files(&mut host);
        host.args = self.args.clone();
        let mut session = Session::new(self.code.language, self.limits, host);
        session.with(|machine| {
            machine.settings.tier = Tier::Vm;
            machine.settings.is_strict = self.is_strict;
        });
        session
    }
}
