//! A shop whose pricing rule is a script: `cargo run --example embed`.

use std::collections::HashMap;
use std::time::Duration;

use listack::{Error, ErrorKind, Host, Interpreter, Language, Limits};

const RULE: &str = r#"
    # A tenth off for orders of 1000 cents or more.
    def: "total" [List] {
        map {price} sum
        dup >= 1000 iff {"discount given" println  * 9 // 10}
    }
"#;

fn main() -> Result<(), Error> {
    let limits = Limits::default().memory(16 << 20).time(Duration::from_secs(1));
    let mut shop = Interpreter::with(Language::Listack, limits, Host::captured());

    let prices = HashMap::from([("tea", 350), ("scone", 400), ("jam", 250)]);
    shop.register("price", move |item: String| {
        prices.get(&*item).copied().ok_or(format!("we sell no {item}"))
    })?;
    shop.run(RULE)?;

    shop.push(["tea", "scone", "jam"])?;
    shop.call("total")?;
    let total: i64 = shop.pop()?;
    println!("{total} cents, {}", shop.take_output().trim());
    assert_eq!(total, 900);

    // A script's mistakes, and its excesses, come back as values.
    let mistake = shop.run(r#""caviar" price"#).unwrap_err();
    println!("{mistake:#}");
    let excess = shop.run("1 range 10_000_000_000").unwrap_err();
    println!("{excess}");
    assert_eq!((mistake.kind(), excess.kind()), (ErrorKind::Runtime, ErrorKind::MemoryLimit));
    Ok(())
}

#[test]
fn the_example_runs() {
    assert_eq!(main(), Ok(()));
}
