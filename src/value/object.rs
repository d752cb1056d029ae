//! Listack's objects.

use super::Value;
use super::shared::Shared;

/// `($ Type [arguments] value $)`
#[derive(Clone)]
#[repr(transparent)]
pub struct Object(Shared<[Value; 3]>);

impl Object {
    /// `type_word` is a Word and `arguments` a List.
    #[inline]
    pub fn new(type_word: Value, arguments: Value, value: Value) -> Self {
        Self(Shared::new([type_word, arguments, value]))
    }

    /// The type, the arguments and the value.
    #[inline]
    pub fn parts(&self) -> &[Value; 3] {
        &self.0
    }

    #[inline]
    pub fn parts_mut(&mut self) -> &mut [Value; 3] {
        self.0.make_mut()
    }

    #[inline]
    pub fn type_word(&self) -> &Value {
        &self.0[0]
    }

    #[inline]
    pub fn arguments(&self) -> &Value {
        &self.0[1]
    }

    #[inline]
    pub fn value(&self) -> &Value {
        &self.0[2]
    }
}
