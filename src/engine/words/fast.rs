//! The operations that compiled code does inline.
//!
//! A word that names one promises that its own code gives the same result whenever the operation gives any.
//! On overflow, a bad value or a wrong index the operation declines, and the word's own code runs.

use std::cmp::Ordering;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fast {
    /// On two Ints `ints`, and on any other two numbers `floats`. With no `ints`, Ints count as Floats.
    Arithmetic {
        ints: Option<IntOp>,
        floats: Option<FloatOp>,
    },
    /// As [`Fast::ADD`], or as `Append` on a String and a Char.
    AddOrAppend,
    /// Adds a constant to a number.
    Increase(i64),
    Square,
    Negate,
    Absolute,
    SquareRoot,
    /// A number as a Float.
    ToFloat,
    /// A number as an Int, rounded toward zero.
    Truncate,
    /// A Char's code.
    Ordinal,
    /// On two numbers, Chars or, for equality, Bools. It gives a Bool.
    Compare(Comparison),
    /// As `Compare`, and a Char is equal to a String of just that Char.
    CompareLoosely(Comparison),
    /// As `Compare`, but it gives the Int 1 or 0.
    CompareToInt(Comparison),
    /// As `Compare`, but only of two values of one kind.
    CompareAlike(Comparison),
    /// `And`, `Or` or `Xor` on two Bools.
    Logic(IntOp),
    Not,
    /// Of a collection or, in characters, a String.
    Length,
    /// `collection index`, from 0; a String gives a Char.
    Nth,
    First,
    Last,
    /// `collection item`, or `String Char`.
    Append,
    /// `collection index item`
    Replace,
    /// `Map key`, which gives `none` for a key that is not there.
    Get,
    /// `Map key value`
    Put,
    /// `items… count`: a List of the items.
    Enlist,
    /// `collection`: its items, and then their number if `counts`.
    Spread {
        counts: bool,
    },
    /// `first end`: a List of the Ints from one to the other, upward or downward.
    Range {
        includes_end: bool,
    },
    /// `value name`, in the innermost scope.
    Bind(Binder),
    /// `count`: see [`Machine::enclose`](crate::engine::Machine::enclose). The items move along if it is positive.
    Enclose,
    /// See [`Machine::disclose`](crate::engine::Machine::disclose).
    Disclose,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Binder {
    /// Whatever the scope holds. Its language has no read-only bindings, and no checkpoints.
    Freely,
    /// Unless the scope has a read-only binding of the name.
    Updatable,
    /// Read-only, unless the scope has any binding of the name.
    Once,
}

impl Fast {
    pub const ADD: Self = Self::arithmetic(IntOp::Add, FloatOp::Add);
    pub const SUBTRACT: Self = Self::arithmetic(IntOp::Subtract, FloatOp::Subtract);
    pub const MULTIPLY: Self = Self::arithmetic(IntOp::Multiply, FloatOp::Multiply);
    /// Always gives a Float.
    pub const DIVIDE: Self = Self::Arithmetic { ints: None, floats: Some(FloatOp::Divide) };

    pub const fn arithmetic(ints: IntOp, floats: FloatOp) -> Self {
        Self::Arithmetic { ints: Some(ints), floats: Some(floats) }
    }

    pub(in crate::engine) fn is_on_collections(self) -> bool {
        matches!(self, Self::Length | Self::Nth | Self::First | Self::Last | Self::Append | Self::Replace)
    }

    pub(in crate::engine) fn is_arithmetic(self) -> bool {
        use Fast::*;
        matches!(
            self,
            Arithmetic { .. } | AddOrAppend | Increase(_) | Square | Negate | Absolute | SquareRoot
        )
    }

    /// Whether the word has no fault of its own.
    pub(in crate::engine) fn is_infallible(self) -> bool {
        use Fast::*;
        matches!(self, Compare(_) | CompareLoosely(_) | CompareAlike(_) | Logic(_) | Not | Length | Put)
    }

    /// The argument that is put in a collection, and so may be of any kind.
    pub(in crate::engine) fn item_position(self) -> Option<usize> {
        match self {
            Self::Append => Some(1),
            Self::Replace | Self::Put => Some(2),
            _ => None,
        }
    }

    pub const fn ints(ints: IntOp) -> Self {
        Self::Arithmetic { ints: Some(ints), floats: None }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    /// Rounds toward zero.
    Quotient,
    /// Has the sign of the dividend.
    Remainder,
    FloorQuotient,
    /// Has the sign of the divisor.
    Modulo,
    And,
    Or,
    Xor,
    /// Declines unless the count is in 0..64 and no bit is lost.
    ShiftLeft,
    /// Keeps the sign.
    ShiftRight,
    Min,
    Max,
}

impl IntOp {
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let count = u32::try_from(right).ok();
        let rounds_up = |remainder: i64| remainder != 0 && (remainder < 0) != (right < 0);
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::FloorQuotient => Some(left.checked_div(right)? - i64::from(rounds_up(left % right))),
            Self::Modulo => {
                left.checked_rem(right).map(|rest| if rounds_up(rest) { rest + right } else { rest })
            }
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            Self::ShiftLeft => left.checked_shl(count?).filter(|shifted| shifted >> right == left),
            Self::ShiftRight => left.checked_shr(count?),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl FloatOp {
    /// Declines a result that is not finite.
    #[inline(always)]
    pub fn apply(self, left: f64, right: f64) -> Option<f64> {
        let result = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
        };
        result.is_finite().then_some(result)
    }
}

/// Each is the set of orderings that it accepts, as bits: 1 for less, 2 for equal, 4 for greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Comparison {
    Less = 1,
    Equal = 2,
    LessOrEqual = 3,
    Greater = 4,
    NotEqual = 5,
    GreaterOrEqual = 6,
}

impl Comparison {
    #[inline(always)]
    pub fn accepts(self, order: Ordering) -> bool {
        self as u8 >> (order as i8 + 1) & 1 == 1
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::Equal => Self::NotEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }
}
