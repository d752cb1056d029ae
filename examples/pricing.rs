//! Pricing rules that come from outside and cannot be trusted: `cargo run --example pricing --features serde`.
//!
//! The rules are checked when they are loaded, and each quote runs within limits, with no access to the machine.

use std::time::Duration;

use listack::{Error, Handle, Host, Interpreter, Language, Limits, Serde};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Order {
    lines: Vec<Line>,
    customer: Customer,
    coupon: Option<String>,
}

#[derive(Serialize)]
struct Line {
    product: String,
    quantity: u32,
}

#[derive(Serialize)]
enum Customer {
    Guest,
    Member,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Quote {
    cents: u32,
    reason: Option<String>,
}

const RULES: &str = r#"
def: "subtotal" [Map] {at "lines" map {dup at "product" list_price swap at "quantity" .*} sum}

def: "quote" [Map] {-1 |>
  a subtotal @>s
  [] >map
  (a at "coupon" = "HALF") if
    {put "cents" (s // 2) put "reason" "coupon"}
    {(a at "customer" = "Member") if
      {put "cents" (s * 9 // 10) put "reason" "member"}
      {put "cents" s}}
<|}
"#;

struct Pricing {
    listack: Interpreter,
    quote: Handle,
}

impl Pricing {
    fn load(rules: &str) -> Result<Self, Error> {
        let limits = Limits::default().memory(8 << 20).steps(1_000_000).time(Duration::from_secs(5));
        let mut listack = Interpreter::with(Language::Listack, limits, Host::captured());
        listack.register_with_doc(
            "list_price",
            "The price of one product, in cents.",
            |product: String| match product.as_str() {
                "tea" => Ok(350),
                "scone" => Ok(400),
                _ => Err(format!("we sell no {product}")),
            },
        )?;
        for warning in listack.check(rules)? {
            eprintln!("{warning:#}");
        }
        listack.run(rules)?;
        let quote = listack.handle("quote")?;
        Ok(Self { listack, quote })
    }

    fn quote(&mut self, order: &Order) -> Result<Quote, Error> {
        self.listack.call_with(self.quote, Serde(order)).map(|Serde(quote)| quote)
    }
}

fn order(customer: Customer, coupon: Option<&str>) -> Order {
    let lines =
        [("tea", 2), ("scone", 1)].map(|(product, quantity)| Line { product: product.into(), quantity });
    Order { lines: lines.into(), customer, coupon: coupon.map(String::from) }
}

fn main() -> Result<(), Error> {
    let mut pricing = Pricing::load(RULES)?;
    for order in
        [order(Customer::Guest, None), order(Customer::Member, None), order(Customer::Guest, Some("HALF"))]
    {
        let Quote { cents, reason } = pricing.quote(&order)?;
        println!("{cents} cents ({})", reason.as_deref().unwrap_or("no discount"));
    }
    if let Err(error) = Pricing::load(&RULES.replace("list_price", "list_prise")) {
        println!("\nThese rules were refused:\n{error:#}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use listack::ErrorKind;

    use super::*;

    fn quote_by(body: &str) -> Result<Quote, Error> {
        Pricing::load(&format!(r#"def: "quote" [Map] {{drop {body}}}"#))?.quote(&order(Customer::Guest, None))
    }

    #[test]
    fn the_rules_give_the_best_discount() {
        let mut pricing = Pricing::load(RULES).unwrap();
        let mut quote = |customer, coupon| pricing.quote(&order(customer, coupon)).unwrap();
        assert_eq!(quote(Customer::Guest, None), Quote { cents: 1100, reason: None });
        assert_eq!(
            quote(Customer::Member, Some("FAKE")),
            Quote { cents: 990, reason: Some("member".into()) }
        );
        assert_eq!(
            quote(Customer::Member, Some("HALF")),
            Quote { cents: 550, reason: Some("coupon".into()) }
        );
        assert_eq!(main(), Ok(()));
    }

    #[test]
    fn broken_rules_are_refused_when_they_are_loaded() {
        let error = Pricing::load(&RULES.replace("list_price", "list_prise")).err().unwrap();
        assert_eq!(
            (error.kind(), error.notes()),
            (ErrorKind::Syntax, &["did you mean `list_price`?".into()][..])
        );
    }

    #[test]
    fn hostile_rules_get_an_error() {
        assert_eq!(quote_by("while: {true} {}").unwrap_err().kind(), ErrorKind::StepLimit);
        assert_eq!(quote_by(r#""x" * 1_000_000_000"#).unwrap_err().kind(), ErrorKind::MemoryLimit);
        assert!(quote_by(r#""Cargo.toml" read_file"#).unwrap_err().message().contains("sandbox"));
        assert!(quote_by(r#"[] >map put "cents" -1"#).unwrap_err().message().starts_with("at `cents`:"));
    }
}
