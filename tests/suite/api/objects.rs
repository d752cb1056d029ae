use std::cell::{Cell, RefCell};
use std::rc::Rc;

use listack::{ErrorKind, HostObject, Interpreter, Kept, Language, Limits};

use super::{listack, listack_within};

#[derive(Debug, Default)]
struct Counter(Cell<i64>);
struct Label(&'static str);

impl HostObject for Counter {
    const NAME: &str = "Counter";
}

impl HostObject for Label {
    const NAME: &str = "Label";
}

fn with_objects() -> Interpreter {
    let mut listack = listack("");
    listack.register("counter", Rc::<Counter>::default).unwrap();
    listack.register("label", || Rc::new(Label("tea"))).unwrap();
    listack.register("bump", |counter: Rc<Counter>| counter.0.update(|count| count + 1)).unwrap();
    listack.register("show", |counter: Rc<Counter>| counter.0.get()).unwrap();
    listack.register("show", |label: Rc<Label>| label.0).unwrap();
    listack.register("show", |number: f64| -number).unwrap();
    listack
}

#[test]
fn words_dispatch_on_the_type_of_an_object_in_hot_code_too() {
    let mut listack = with_objects();
    listack.run("counter @>c 20_000 times {c bump}").unwrap();
    listack.run("label @>d 20_000 times {c show d show drop drop} c show d show 1.5 show").unwrap();
    assert_eq!(listack.show_stack().unwrap(), r#"20000 "tea" -1.5"#);

    let error = listack.run("label bump").unwrap_err();
    assert_eq!(
        (error.message(), &error.notes()[0][..]),
        ("no variant of `bump` takes [Label]", "`bump` takes [Counter]")
    );
    listack.register("show", |_: Rc<Label>| "replaced").unwrap();
    assert_eq!(listack.call_with("show", Rc::new(Label(""))), Ok("replaced".to_owned()));
    assert_eq!(listack.call_with("show", Rc::<Counter>::default()), Ok(0));
}

#[test]
fn an_object_equals_only_itself_and_cannot_be_forged() {
    let (mut listack, counter) = (with_objects(), Rc::<Counter>::default());
    assert_eq!(listack.call_with("==", (&counter, &counter)), Ok(true));
    assert_eq!(listack.call_with("=", (&counter, Rc::<Counter>::default())), Ok(false));
    let distinct: Vec<Rc<Counter>> =
        listack.call_with("unique", [&counter, &Rc::default(), &counter]).unwrap();
    assert!(distinct.len() == 2 && Rc::ptr_eq(&distinct[0], &counter));

    listack.run("counter dup println obj_type println").unwrap();
    assert_eq!(listack.take_output(), "<Counter>\nCounter\n");
    let error = listack.run("($ Counter [] <Counter> $) bump").unwrap_err();
    assert_eq!(error.message(), "no variant of `bump` takes [Object]");
    assert_eq!(listack.pop::<Rc<Counter>>().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn an_object_goes_with_its_last_holder_or_with_the_interpreter() {
    struct Holder(Option<Kept>);
    impl HostObject for Holder {
        const NAME: &str = "Holder";
    }
    let (mut listack, holder) = (listack(""), Rc::new(RefCell::new(Holder(None))));
    listack.call_with::<()>("drop", &holder).unwrap();
    assert_eq!(Rc::strong_count(&holder), 1);

    // It holds itself.
    listack.push(&holder).unwrap();
    holder.borrow_mut().0 = listack.pop().ok();
    let watched = Rc::downgrade(&holder);
    drop(holder);
    assert!(watched.upgrade().is_some());
    drop(listack);
    assert!(watched.upgrade().is_none());
}

#[test]
fn objects_count_against_the_memory_limit() {
    struct Image(Vec<u8>);
    impl HostObject for Image {
        const NAME: &str = "Image";

        fn owned_bytes(&self) -> usize {
            self.0.len()
        }
    }
    let mut listack = listack_within(Limits::default().memory(1 << 20), "");
    listack.register("image", || Rc::new(Image(vec![0; 100_000]))).unwrap();
    listack.run("100 times {image drop}").unwrap();
    assert_eq!(listack.run("100 times {image}").unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn an_object_that_panics_does_not_unwind_through_compiled_code() {
    struct Bomb(i64);
    impl HostObject for Bomb {
        const NAME: &str = "Bomb";

        fn owned_bytes(&self) -> usize {
            self.0.try_into().unwrap()
        }
    }
    impl Drop for Bomb {
        fn drop(&mut self) {
            assert_ne!(self.0, 19_000);
        }
    }
    let mut listack = listack("");
    listack.register("bomb", |number: i64| Rc::new(Bomb(number))).unwrap();
    assert_eq!(listack.run("1 range 20_000 each {bomb drop}"), Ok(()));
    assert_eq!(listack.push(Rc::new(Bomb(-1))).unwrap_err().message(), "`owned_bytes` panicked");
}

#[test]
fn the_other_languages_refuse_objects() {
    for language in [Language::Stacky, Language::Foray, Language::Xy] {
        let mut interpreter = Interpreter::new(language);
        assert_eq!(interpreter.push(Rc::new(Label(""))).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(
            interpreter.register("show", |label: Rc<Label>| label.0).unwrap_err().kind(),
            ErrorKind::Usage
        );
    }
}
