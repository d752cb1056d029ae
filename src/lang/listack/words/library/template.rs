//! The templates of `format` and `fill`: how one is cut into pieces, and how a field writes its value.

use dashu_int::IBig;

use crate::engine::Flow;
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::NUM;
use crate::lang::listack::words::strings::text_of;
use crate::value::budget::{self, Abort, Pace};
use crate::value::{Text, Value, float, integer};

/// No Float has more decimals than this.
const MOST_DECIMALS: usize = 1074;

pub enum Piece<'a> {
    Plain(&'a str),
    /// What stands between a pair of braces.
    Field(&'a str),
}

/// Takes the first piece off a template. The error says what is wrong with that.
pub fn next_piece<'a>(rest: &mut &'a str) -> Result<Option<Piece<'a>>, String> {
    let (piece, length) = match rest.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
        None if rest.is_empty() => return Ok(None),
        None => (Piece::Plain(rest), rest.len()),
        Some(start @ 1..) => (Piece::Plain(&rest[..start]), start),
        _ if rest.starts_with("{{") || rest.starts_with("}}") => (Piece::Plain(&rest[..1]), 2),
        _ => match rest.bytes().position(|byte| byte == b'}').filter(|&end| end > 0) {
            Some(end) => (Piece::Field(&rest[1..end]), end + 1),
            None => {
                return Err(format!(
                    "the brace at {} has no partner; write it twice to print it",
                    excerpt(rest)
                ));
            }
        },
    };
    *rest = &rest[length..];
    Ok(Some(piece))
}

#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Centre,
    Right,
}

/// How a field writes its value: nothing, or `:[[fill]align][0][width][,][.precision][base]`.
pub struct Layout {
    fill: char,
    alignment: Option<Alignment>,
    has_leading_zeros: bool,
    width: usize,
    groups_thousands: bool,
    precision: Option<usize>,
    /// `b`, `o`, `x` or `X`.
    base: Option<char>,
}

impl Layout {
    pub fn parse(written: &str) -> Option<Self> {
        let options = if written.is_empty() { written } else { written.strip_prefix(':')? };
        let alignment = |sign: Option<char>| match sign? {
            '<' => Some(Alignment::Left),
            '^' => Some(Alignment::Centre),
            '>' => Some(Alignment::Right),
            _ => None,
        };
        let mut characters = options.chars();
        let (fill, alignment, sizes) =
            match (characters.next(), alignment(characters.next()), alignment(options.chars().next())) {
                (Some(fill), second @ Some(_), _) => (fill, second, characters.as_str()),
                (_, _, first @ Some(_)) => (' ', first, &options[1..]),
                _ => (' ', None, options),
            };
        let base = sizes.chars().next_back().filter(|letter| matches!(letter, 'b' | 'o' | 'x' | 'X'));
        let sizes = &sizes[..sizes.len() - usize::from(base.is_some())];
        let number = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
        let (width, precision) =
            match sizes.bytes().position(|byte| byte == b'.').map(|at| (&sizes[..at], &sizes[at + 1..])) {
                Some((width, digits)) => {
                    (width, Some(number(digits).filter(|&digits| digits <= MOST_DECIMALS)?))
                }
                None => (sizes, None),
            };
        let (width, groups_thousands) = width.strip_suffix(',').map_or((width, false), |width| (width, true));
        if base.is_some() && (groups_thousands || precision.is_some()) {
            return None;
        }
        let has_leading_zeros = width.starts_with('0');
        let width = if width.is_empty() { 0 } else { number(width)? };
        Some(Self { fill, alignment, has_leading_zeros, width, groups_thousands, precision, base })
    }

    fn text(&self, value: &Value) -> Flow<Text> {
        let wrong = |option: char, wanted: &str| {
            failed(format!("a field with `{option}` takes {wanted}, not {}", type_name(value.kind())))
        };
        let text = match (self.base, self.precision, value.as_float()) {
            _ if value.is_bad() => return Ok(text_of(value)?),
            (Some(base), ..) => {
                in_base(value.to_integer().ok_or_else(|| wrong(base, "a whole number"))?, base)?
            }
            (_, None, _) => text_of(value)?,
            (_, Some(decimals), Some(number)) => format!("{number:.decimals$}").into(),
            (_, Some(decimals), None) if value.is(NUM) => {
                let digits = text_of(&value.clone().with_deferred(false))?;
                if decimals == 0 { digits } else { digits.concat(format!(".{:0<decimals$}", "").into())? }
            }
            (_, Some(characters), None) => text_of(value)?.part(0..characters),
        };
        match self.groups_thousands {
            true if value.is(NUM) => Ok(with_thousands(&text)?),
            true => Err(wrong(',', "a number")),
            false => Ok(text),
        }
    }

    pub fn write(&self, out: &mut Text, value: &Value) -> Flow {
        // The usual numbers need no String of their own.
        let (mut whole, mut fraction) = (itoa::Buffer::new(), [0; float::FIXED_BYTES]);
        let digits = match (self.precision, value.as_int(), value.as_float()) {
            _ if value.is_marked() || self.base.is_some() || self.groups_thousands => None,
            (None, Some(number), _) => Some(whole.format(number)),
            (Some(decimals), _, Some(number)) => float::fixed(number, decimals, &mut fraction),
            _ => None,
        };
        if let Some(digits) = digits {
            return Ok(self.pad(out, digits, digits.len(), true)?);
        }
        let text = self.text(value)?;
        Ok(self.pad(out, &text, text.char_count(), value.is(NUM))?)
    }

    fn pad(&self, out: &mut Text, text: &str, char_count: usize, is_number: bool) -> Result<(), Abort> {
        let missing = self.width.saturating_sub(char_count);
        if self.has_leading_zeros && is_number {
            let (sign, digits) = text.split_at(text.starts_with('-').into());
            out.push_str(sign)?;
            return out.push_repeated('0', missing).and_then(|()| out.push_str(digits));
        }
        let before =
            match self.alignment.unwrap_or(if is_number { Alignment::Right } else { Alignment::Left }) {
                _ if missing == 0 => return out.push_str(text),
                Alignment::Left => 0,
                Alignment::Centre => missing / 2,
                Alignment::Right => missing,
            };
        out.push_repeated(self.fill, before)?;
        out.push_str(text)?;
        out.push_repeated(self.fill, missing - before)
    }
}

/// A negative number has a minus sign, and is no two's complement.
fn in_base(number: IBig, base: char) -> Result<Text, Abort> {
    let most_digits = 8 * integer::size(&number);
    budget::reserve::<[u8; 2]>(most_digits)?;
    let digits = budget::abandonable(most_digits / 8, move || match base {
        'b' => format!("{number:b}"),
        'o' => format!("{number:o}"),
        'x' => format!("{number:x}"),
        _ => format!("{number:X}"),
    });
    digits.map(Text::from)
}

/// Puts commas into the first run of digits of a number.
fn with_thousands(number: &str) -> Result<Text, Abort> {
    let (sign, digits) = number.split_at(number.starts_with('-').into());
    let (whole, rest) =
        digits.split_at(digits.find(|next: char| !next.is_ascii_digit()).unwrap_or(digits.len()));
    let (mut out, mut pace) = (Text::with_capacity(number.len() + whole.len() / 3)?, Pace::default());
    out.push_str(sign)?;
    for (index, digit) in whole.char_indices() {
        pace.tick()?;
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out.push_str(rest)?;
    Ok(out)
}
