//! The embedding program's own types, as opaque values.

use std::any::TypeId;
use std::cell::RefCell;
use std::rc::Rc;

use super::convert::{Converter, Decode, Encode, Type};
use super::guard::guarded;
use crate::engine::{Fault, Flow, FrontEnd};
use crate::value::{Foreign, Kind, Kinds, Value, budget};

/// A type that Listack programs may hold, in an `Rc`, but not look into. Registered words dispatch on it.
///
/// To a program it is an Object whose type word is [`NAME`](Self::NAME), and which equals only itself. Copies are the
/// same object, so a word can change it through a `RefCell` or a `Cell`. The other languages have no Objects.
///
/// ```
/// use std::{cell::RefCell, rc::Rc};
/// use listack::{HostObject, Interpreter, Language};
///
/// struct Door { is_open: bool }
///
/// impl HostObject for Door {
///     const NAME: &str = "Door";
/// }
///
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.register("open", |door: Rc<RefCell<Door>>| door.borrow_mut().is_open = true)?;
/// listack.run(r#"def: "enter" [Object] {open}"#)?;
///
/// let door = Rc::new(RefCell::new(Door { is_open: false }));
/// listack.call_with::<()>("enter", &door)?;
/// assert!(door.borrow().is_open);
/// # Ok::<(), listack::Error>(())
/// ```
pub trait HostObject: 'static {
    /// What programs and messages call the type.
    const NAME: &'static str;

    /// The memory that it owns besides its own size. Both count against the memory limit while a program holds it, as
    /// they were when it was handed over.
    fn owned_bytes(&self) -> usize {
        0
    }
}

impl<T: HostObject> HostObject for RefCell<T> {
    const NAME: &'static str = T::NAME;

    fn owned_bytes(&self) -> usize {
        self.try_borrow().map_or(0, |object| object.owned_bytes())
    }
}

impl<T: HostObject> Encode for Rc<T> {
    fn encode(&self, to: &mut Converter) -> Flow<Value> {
        if !to.has(Kind::Object) {
            return Err(Fault::new(format!(
                "{} has no objects, so it cannot hold a {}",
                to.language.name(),
                T::NAME
            ))
            .into());
        }
        let owned = guarded(|| self.owned_bytes()).ok_or_else(|| Fault::new("`owned_bytes` panicked"))?;
        let bytes = size_of::<T>().saturating_add(owned);
        budget::reserve::<u8>(bytes)?;
        Ok(Foreign::value(to.reading, T::NAME, self.clone(), bytes))
    }

    fn gives(language: &dyn FrontEnd) -> Type {
        Self::takes(language)
    }
}

impl<T: HostObject> Decode for Rc<T> {
    fn takes(language: &dyn FrontEnd) -> Type {
        Type { object: Some((TypeId::of::<T>(), T::NAME)), ..Type::of(language, Kinds::OBJECT) }
    }

    #[inline]
    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        let object = Foreign::of(value).and_then(|foreign| foreign.content()?.clone().downcast().ok());
        object.ok_or_else(|| from.mismatch(&format!("the host's {}", T::NAME), value))
    }
}
