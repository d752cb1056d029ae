//! Times as text, by the patterns of `strftime`. A time is a number of seconds since 1970.

use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::fmt::StdFmtWrite;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::{Offset, TimeZone};

use super::library_word as word;
use crate::engine::{Builtin, Flow, leaf};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::types::{INT, NUM, STRING};
use crate::value::{Text, Value};

pub static WORDS: &[Builtin] = &[
    word(
        "parse_time",
        "The seconds since 1970 that a String gives by a pattern; in UTC, unless it has an offset.",
    )
    .example("\"1970-01-02 00:01\" parse_time \"%Y-%m-%d %H:%M\"", "86460")
    .variants(&[leaf!([STRING, STRING] -> [INT], parse_time)]),
    word("format_time", "Writes a number of seconds since 1970 by a pattern, in UTC.")
        .example("86460 format_time \"%a %d %b, %H:%M\"", "\"Fri 02 Jan, 00:01\"")
        .variants(&[leaf!([NUM, STRING] -> [STRING], format_time)]),
];

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// The crate cannot hear the alarm while it works through a pattern.
const LONGEST_PATTERN: usize = 10_000;

/// The crate reads only `+0100` for `%z`, and nothing for `%Z`. C and Python read these too, so each is tried in turn.
const OTHER_SPELLINGS: [(&str, &str); 5] =
    [("%z", "%:z"), ("%z", "Z"), ("%:z", "Z"), ("%Z", "UTC"), ("%Z", "GMT")];

fn check_length(pattern: &str) -> Flow {
    match pattern.len() {
        0..=LONGEST_PATTERN => Ok(()),
        _ => Err(failed(format!("the pattern is longer than {LONGEST_PATTERN} bytes"))),
    }
}

/// The crate's message may quote all of the text.
fn cause(error: &jiff::Error) -> String {
    const MOST: usize = 200;
    error.to_string().chars().take(MOST).collect()
}

fn parse_time(text: Text, pattern: Text) -> Flow<i64> {
    check_length(&pattern)?;
    let parse = |pattern: &str| BrokenDownTime::parse(pattern, text.trim());
    let respelt = |error| {
        let mut spellings = OTHER_SPELLINGS.iter().filter(|(directive, _)| pattern.contains(directive));
        spellings
            .find_map(|(directive, other)| parse(&pattern.trim().replace(directive, other)).ok())
            .ok_or(error)
    };
    let time = parse(pattern.trim()).or_else(respelt).and_then(since_epoch).map_err(|error| {
        failed(format!("cannot read {} as {}: {}", excerpt(&text), excerpt(&pattern), cause(&error)))
    })?;
    Ok(time.as_secs() - i64::from(time.subsec_nanos() < 0))
}

/// What the pattern leaves out is that of the start of 1970.
fn since_epoch(mut parts: BrokenDownTime) -> Result<SignedDuration, jiff::Error> {
    if let Some(time) = parts.timestamp() {
        return Ok(time.as_duration());
    }
    let weeks = [parts.iso_week(), parts.sunday_based_week(), parts.monday_based_week()];
    if parts.year().is_none() && parts.iso_week_year().is_none() {
        parts.set_year(Some(1970))?;
        parts.set_weekday(parts.weekday().filter(|_| weeks != [None; 3]));
    }
    if parts.day_of_year().is_none() && weeks == [None; 3] {
        parts.set_month(parts.month().or(Some(1)))?;
        parts.set_day(parts.day().or(Some(1)))?;
    }
    parts.set_hour(parts.hour().or(Some(0)))?;
    parts.set_minute(parts.minute().or(Some(0)))?;
    Ok(parts.to_datetime()?.duration_since(EPOCH)
        - parts.offset().unwrap_or(Offset::UTC).duration_since(Offset::UTC))
}

fn format_time(seconds: Value, pattern: Text) -> Flow<Text> {
    check_length(&pattern)?;
    let parts = seconds.to_float().and_then(parts_of);
    let parts = parts
        .ok_or_else(|| failed("the time is outside the years -9999 to 9999; it should be in seconds"))?;
    let (config, mut out) = (Config::new().custom(PosixCustom::new()), Text::new());
    parts
        .format_with_config(&config, pattern.as_str(), &mut StdFmtWrite(&mut out))
        .map_err(|error| failed(format!("bad pattern {}: {}", excerpt(&pattern), cause(&error))))?;
    Ok(out)
}

/// A Float has every time exact to the second, and the present to about a microsecond.
fn parts_of(seconds: f64) -> Option<BrokenDownTime> {
    let whole = SignedDuration::try_from_secs_f64(seconds.floor()).ok()?;
    let microseconds = ((seconds - seconds.floor()) * 1e6).round().min(999_999.0);
    let time =
        EPOCH.checked_add(whole.checked_add(SignedDuration::from_micros(microseconds as i64))?).ok()?;
    // The crate's zoned times end a day before its dates do, and 9999-12-31 often stands for "never".
    Some(time.to_zoned_datetime(TimeZone::UTC).map_or_else(|_| time.into(), |zoned| (&zoned).into()))
}
