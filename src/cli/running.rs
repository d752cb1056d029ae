//! The options that several commands share: the language, the tier and the limits.

use std::path::Path;
use std::time::Duration;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::api::session::Session;
use crate::api::{Language, Limits};
use crate::cli::system;
use crate::engine::host::HostIo;
use crate::engine::{Stage, Tier};

/// The memory limit when none is given, unless the machine has less than four times as much.
const DEFAULT_MEMORY: u64 = 2 << 30;

#[derive(Args)]
pub struct LanguageChoice {
    /// The language [default: by the file's extension, else listack]
    #[arg(long, value_name = "NAME")]
    pub lang: Option<Language>,
}

impl LanguageChoice {
    pub fn of(&self, path: &Path) -> Language {
        self.lang.or_else(|| Language::of_path(path)).unwrap_or_default()
    }
}

// The options of whatever runs code.
#[derive(Args)]
pub struct Running {
    #[command(flatten)]
    pub language: LanguageChoice,

    /// The highest tier to use; all give the same results [default: the fastest]
    #[arg(long, value_name = "NAME")]
    pub engine: Option<Tier>,

    /// Compile everything when it first runs, and not once it is hot
    #[arg(long)]
    pub eager: bool,

    /// Write this form of whatever is compiled to standard error
    #[arg(long, value_name = "STAGE")]
    pub list: Option<Stage>,

    /// Listack: stop at the first logged error
    #[arg(long)]
    pub strict: bool,

    /// Stop after N steps
    #[arg(long, value_name = "N", value_parser = parse_count, help_heading = "Limits")]
    pub max_steps: Option<u64>,

    /// Stop at SIZE of memory, as 64M or 2G [default: 2G, or a quarter of the machine's if less]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = "Limits")]
    pub max_memory: Option<u64>,

    /// Stop after SECONDS, which may be a fraction
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,

    /// No files, imports or environment: standard input and output only
    #[arg(long, help_heading = "Limits")]
    pub sandbox: bool,
}

impl Running {
    pub fn limits(&self) -> Limits {
        let default =
            || system::machine_memory().map_or(DEFAULT_MEMORY, |all| DEFAULT_MEMORY.min(all >> 22 << 20));
        Limits { memory: self.max_memory.unwrap_or_else(default), steps: self.max_steps, time: self.timeout }
    }

    /// A session that obeys these options. `host` brings the streams and the arguments.
    pub fn session(&self, language: Language, mut host: HostIo) -> Session {
        host.sandboxed = self.sandbox;
        let mut session = Session::new(language, self.limits(), host);
        session.with(|machine| {
            machine.settings.tier = self.engine.unwrap_or(Tier::Native);
            machine.settings.is_eager = self.eager;
            machine.settings.listing = self.list;
            machine.settings.is_strict = self.strict;
        });
        session
    }
}

impl ValueEnum for Tier {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Step, Self::Vm, Self::Native]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Step => "step",
            Self::Vm => "vm",
            Self::Native => "jit",
        }))
    }
}

impl ValueEnum for Stage {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Frames, Self::Bytecode, Self::Exits, Self::Ir, Self::Assembly]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Frames => "frames",
            Self::Bytecode => "bytecode",
            Self::Exits => "exits",
            Self::Ir => "ir",
            Self::Assembly => "assembly",
        }))
    }
}

impl ValueEnum for Language {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

fn parse_count(text: &str) -> Result<u64, &'static str> {
    text.replace('_', "").parse().map_err(|_| "expected a whole number, such as 1000000")
}

pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size above zero, such as 500000, 64M or 1.5G";
    let text = text.replace('_', "").to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err(EXPECTED),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * (1u64 << shift) as f64;
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(EXPECTED) }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above zero, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units() {
        for (text, bytes) in [("500", 500), ("64M", 64 << 20), ("2gb", 2 << 30), ("1.5 KiB", 1536)] {
            assert_eq!(parse_size(text), Ok(bytes));
        }
        for text in ["", "0", "-1M", "M", "64X", "nan", "inf", "1é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn seconds_are_positive() {
        assert_eq!(parse_seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(parse_seconds("1e99"), Ok(Duration::MAX));
        assert!(["0", "-1", "nan", "soon"].iter().all(|text| parse_seconds(text).is_err()));
    }
}
