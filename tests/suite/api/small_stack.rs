use std::thread;
use std::time::Duration;

use listack::{Callback, ErrorKind, Kept, Limits};

use super::{HOT, listack_within};

pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_thread_with_64_kb_of_stack_is_enough() {
    on_small_stack(|| {
        let limits = Limits::default().time(Duration::from_secs(600));
        let mut listack = listack_within(limits, "");
        listack.register("host_inc", |number: i64| number + 1).unwrap();
        listack.run(r#"def: "depth_of" [Int] {dup > 0 iff {dec depth_of host_inc}} {depth_of}"#).unwrap();
        let recurse: Callback = listack.pop().unwrap();
        assert_eq!(listack.call_with(&recurse, 50_000), Ok(50_000));
        assert_eq!((0..HOT).try_fold(0, |sum: i64, _| listack.call_with("host_inc", sum)), Ok(HOT));

        listack.run(r#"[] 20_000 times {[] >map swap "key" swap .put 1 enlist}"#).unwrap();
        let deep: Kept = listack.pop().unwrap();
        assert_eq!(
            listack.call_with::<Vec<Kept>>("unique", [&deep, &deep]).map(|unique| unique.len()),
            Ok(1)
        );
        drop(deep);

        let error = listack.call_with::<i64>(&recurse, "text").unwrap_err();
        assert!(error.kind() == ErrorKind::Runtime && format!("{error:#}").contains('^'));
    });
}
