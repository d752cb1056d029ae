//! A house whose behaviour is a script: `cargo run --example event_loop`.
//!
//! The script gets the house's devices as opaque objects, and hands back Blocks to be run when something happens.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use listack::{Callback, Error, Host, HostObject, Interpreter, Language, Limits};

#[derive(Default)]
struct Lamp {
    is_lit: Cell<bool>,
}

#[derive(Default)]
struct Door {
    is_open: Cell<bool>,
}

impl HostObject for Lamp {
    const NAME: &str = "Lamp";
}

impl HostObject for Door {
    const NAME: &str = "Door";
}

const SCRIPT: &str = r#"
0 init "visitors"

# A handler is given the lamp of the room in which the event happened.
on: "motion" {
  @>l  l activate  "lamp on" println
  after: 30 ({l deactivate  "lamp off" println} capture)
}
on: "bell" {drop  visitors + 1 @>visitors  front_door activate  "door open" println}
"#;

/// What the script has asked for. The registered words and the loop share it.
#[derive(Default)]
struct Agenda {
    now: u32,
    handlers: BTreeMap<String, Callback>,
    timers: BTreeMap<u32, Vec<Callback>>,
}

struct House {
    listack: Interpreter,
    agenda: Rc<RefCell<Agenda>>,
}

impl House {
    fn new(script: &str, front_door: &Rc<Door>) -> Result<Self, Error> {
        let mut listack =
            Interpreter::with(Language::Listack, Limits::default().steps(100_000), Host::captured());
        let agenda = Rc::new(RefCell::new(Agenda::default()));

        // One name, and a variant for each type of device.
        listack.register("activate", |lamp: Rc<Lamp>| lamp.is_lit.set(true))?;
        listack.register("activate", |door: Rc<Door>| door.is_open.set(true))?;
        listack.register("deactivate", |lamp: Rc<Lamp>| lamp.is_lit.set(false))?;
        let shared = agenda.clone();
        listack.register("on", move |event: String, handler: Callback| {
            shared.borrow_mut().handlers.insert(event, handler);
        })?;
        let shared = agenda.clone();
        listack.register("after", move |seconds: u32, action: Callback| {
            let mut agenda = shared.borrow_mut();
            let due = agenda.now.saturating_add(seconds.max(1));
            agenda.timers.entry(due).or_default().push(action);
        })?;

        listack.set_variable("front_door", front_door)?;
        listack.run(script)?;
        Ok(Self { listack, agenda })
    }

    /// Runs one second, and gives the errors of the callbacks. One that fails does not stop the others.
    fn tick(&mut self, now: u32, events: &[(&str, &Rc<Lamp>)]) -> Vec<Error> {
        // A callback may add to the agenda, so that is not borrowed while one runs.
        self.agenda.borrow_mut().now = now;
        let due = self.agenda.borrow_mut().timers.remove(&now).unwrap_or_default();
        let mut errors: Vec<_> =
            due.iter().filter_map(|action| self.listack.call_with::<()>(action, ()).err()).collect();
        for (event, lamp) in events {
            let handler = self.agenda.borrow().handlers.get(*event).cloned();
            errors.extend(handler.and_then(|handler| self.listack.call_with::<()>(handler, lamp).err()));
        }
        errors
    }
}

fn main() -> Result<(), Error> {
    let (door, hall, porch) = (Rc::default(), Rc::default(), Rc::default());
    let mut house = House::new(SCRIPT, &door)?;
    for second in 0..60 {
        let events: &[_] = match second {
            5 => &[("motion", &porch), ("bell", &porch)],
            12 => &[("motion", &hall)],
            _ => &[],
        };
        house.tick(second, events).iter().for_each(|error| eprintln!("{error:#}"));
        house.listack.take_output().lines().for_each(|line| println!("{second:2} s: {line}"));
    }
    println!("visitors: {}", house.listack.variable::<u32>("visitors")?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use listack::ErrorKind;

    use super::*;

    #[test]
    fn each_lamp_goes_out_on_its_own_timer() {
        let (door, hall, porch): (Rc<Door>, Rc<Lamp>, Rc<Lamp>) = Default::default();
        let mut house = House::new(SCRIPT, &door).unwrap();
        let mut after = |second, events: &[(&str, &Rc<Lamp>)]| {
            assert_eq!(house.tick(second, events), []);
            [door.is_open.get(), hall.is_lit.get(), porch.is_lit.get()]
        };
        assert_eq!(after(0, &[("motion", &porch)]), [false, false, true]);
        assert_eq!(after(7, &[("motion", &hall), ("bell", &porch)]), [true, true, true]);
        assert_eq!(after(30, &[]), [true, true, false]);
        assert_eq!(after(37, &[]), [true, false, false]);
        assert_eq!(house.listack.variable("visitors"), Ok(1));
        assert_eq!(main(), Ok(()));
    }

    #[test]
    fn a_handler_that_fails_does_not_stop_the_others() {
        let script =
            r#"on: "a" {while: {true} {}}  on: "b" {drop front_door deactivate}  on: "c" {activate}"#;
        let (mut house, lamp) = (House::new(script, &Rc::default()).unwrap(), Rc::default());
        let errors = house.tick(0, &[("a", &lamp), ("b", &lamp), ("c", &lamp)]);
        assert_eq!(errors[0].kind(), ErrorKind::StepLimit);
        assert_eq!(errors[1].message(), "no variant of `deactivate` takes [Door]");
        assert!(errors.len() == 2 && lamp.is_lit.get());
    }
}
