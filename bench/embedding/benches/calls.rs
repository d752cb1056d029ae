//! What it costs to cross between Rust and a script, in Listack, mlua and Rhai: `cargo bench` in this package.
//!
//! The contestants take turns, and each figure is the median of its turns, in CPU time of the process.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use listack::{Host, Interpreter, Language, Limits};
use mlua::{HookTriggers, Lua, VmState};

const TURNS: usize = 21;
const TURN_TIME: Duration = Duration::from_millis(20);
const TIME_LIMIT: Duration = Duration::from_secs(3600);

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Does its work so many times, and gives a count that must be that number.
type Contestant = Box<dyn FnMut(i64) -> Outcome<i64>>;

/// Each call is given the result of the last, and adds 1.
fn chained(mut add: impl FnMut(i64, i64) -> Outcome<i64> + 'static) -> Outcome<Contestant> {
    Ok(Box::new(move |times| (0..times).try_fold(0, |sum, _| add(black_box(sum), black_box(1)))))
}

fn listack(limits: Limits) -> Outcome<Interpreter> {
    let mut listack = Interpreter::with(Language::Listack, limits, Host::captured());
    listack.register("host_add", |left: i64, right: i64| left + right)?;
    listack.run(r#"def: "add" [Int Int] {.+}  def: "count" [Int] {0 swap {1 .host_add} .times}"#)?;
    Ok(listack)
}

fn listack_by_stack(limits: Limits) -> Outcome<Contestant> {
    let mut listack = listack(limits)?;
    chained(move |left, right| {
        listack.push(left)?;
        listack.push(right)?;
        listack.call(black_box("add"))?;
        Ok(listack.pop()?)
    })
}

fn listack_by_name() -> Outcome<Contestant> {
    let mut listack = listack(Limits::default())?;
    chained(move |left, right| Ok(listack.call_with(black_box("add"), (left, right))?))
}

fn listack_by_handle(limits: Limits) -> Outcome<Contestant> {
    let mut listack = listack(limits)?;
    let add = listack.handle("add")?;
    chained(move |left, right| Ok(listack.call_with(add, (left, right))?))
}

fn listack_calling_rust() -> Outcome<Contestant> {
    let mut listack = listack(Limits::default())?;
    Ok(Box::new(move |times| Ok(listack.call_with("count", times)?)))
}

fn lua() -> Outcome<Lua> {
    let lua = Lua::new();
    lua.globals().set("host_add", lua.create_function(|_, (left, right): (i64, i64)| Ok(left + right))?)?;
    let code = "function add(a, b) return a + b end
        function count(n) local sum, f = 0, host_add; for _ = 1, n do sum = f(sum, 1) end return sum end";
    lua.load(code).exec()?;
    Ok(lua)
}

fn lua_by_name() -> Outcome<Contestant> {
    let lua = lua()?;
    let globals = lua.globals();
    chained(move |left, right| {
        let _alive = &lua;
        Ok(globals.get::<mlua::Function>(black_box("add"))?.call((left, right))?)
    })
}

/// The time limit is a hook that reads the clock, against a deadline that is set only once.
fn lua_by_handle(is_timed: bool) -> Outcome<Contestant> {
    let (lua, start) = (lua()?, Instant::now());
    if is_timed {
        lua.set_hook(HookTriggers::new().every_nth_instruction(1000), move |_, _| {
            if start.elapsed() < TIME_LIMIT {
                Ok(VmState::Continue)
            } else {
                Err(mlua::Error::runtime("too long"))
            }
        })?;
    }
    let add: mlua::Function = lua.globals().get("add")?;
    chained(move |left, right| {
        let _alive = &lua;
        Ok(add.call((left, right))?)
    })
}

fn lua_calling_rust() -> Outcome<Contestant> {
    let lua = lua()?;
    Ok(Box::new(move |times| Ok(lua.globals().get::<mlua::Function>("count")?.call(times)?)))
}

fn rhai(is_timed: bool) -> Outcome<(rhai::Engine, rhai::AST)> {
    let (mut engine, start) = (rhai::Engine::new(), Instant::now());
    engine.register_fn("host_add", |left: i64, right: i64| left + right);
    if is_timed {
        engine
            .on_progress(move |count| (count % 1000 == 0 && start.elapsed() > TIME_LIMIT).then(|| ().into()));
    }
    let code =
        "fn add(a, b) { a + b }  fn count(n) { let sum = 0; for i in 0..n { sum = host_add(sum, 1) } sum }";
    let ast = engine.compile(code)?;
    Ok((engine, ast))
}

fn rhai_by_name(is_timed: bool) -> Outcome<Contestant> {
    let ((engine, ast), mut scope) = (rhai(is_timed)?, rhai::Scope::new());
    chained(move |left, right| {
        let options = rhai::CallFnOptions::new().eval_ast(false);
        Ok(engine.call_fn_with_options(options, &mut scope, &ast, black_box("add"), (left, right))?)
    })
}

fn rhai_calling_rust() -> Outcome<Contestant> {
    let (engine, ast) = rhai(false)?;
    Ok(Box::new(move |times| Ok(engine.call_fn(&mut rhai::Scope::new(), &ast, "count", (times,))?)))
}

fn making<T: 'static>(make: fn() -> T) -> Outcome<Contestant> {
    chained(move |made, one| {
        drop(black_box(make()));
        Ok(made + one)
    })
}

fn time(contestant: &mut Contestant, times: i64) -> Outcome<Duration> {
    let start = ProcessTime::now();
    assert_eq!(contestant(times)?, times);
    Ok(start.elapsed())
}

/// The nanoseconds that each takes to do its work once.
fn race(contestants: &mut [Contestant]) -> Outcome<Vec<f64>> {
    let mut sizes = vec![1; contestants.len()];
    for (contestant, size) in contestants.iter_mut().zip(&mut sizes) {
        while time(contestant, *size)? < TURN_TIME {
            *size *= 2;
        }
    }
    let mut samples = vec![Vec::new(); contestants.len()];
    for _ in 0..TURNS {
        for ((contestant, &size), samples) in contestants.iter_mut().zip(&sizes).zip(&mut samples) {
            samples.push(time(contestant, size)?.as_nanos() as f64 / size as f64);
        }
    }
    samples.iter_mut().for_each(|samples| samples.sort_by(f64::total_cmp));
    Ok(samples.iter().map(|samples| samples[TURNS / 2]).collect())
}

fn main() -> Outcome<()> {
    let (free, timed) = (Limits::default(), Limits::default().time(TIME_LIMIT));
    let rows = [
        (
            "`push`, `push`, `call`, `pop`",
            [listack_by_stack(free)?, lua_by_handle(false)?, rhai_by_name(false)?],
        ),
        ("The same with a time limit", [listack_by_stack(timed)?, lua_by_handle(true)?, rhai_by_name(true)?]),
        ("`call_with` and a name", [listack_by_name()?, lua_by_name()?, rhai_by_name(false)?]),
        ("`call_with` and a handle", [listack_by_handle(free)?, lua_by_handle(false)?, rhai_by_name(false)?]),
        (
            "The same with limits on time and steps",
            [listack_by_handle(timed.steps(1000))?, lua_by_handle(true)?, rhai_by_name(true)?],
        ),
        (
            "A script calls a Rust closure",
            [listack_calling_rust()?, lua_calling_rust()?, rhai_calling_rust()?],
        ),
        (
            "Making and dropping an interpreter",
            [making(|| Interpreter::new(Language::Listack))?, making(Lua::new)?, making(rhai::Engine::new)?],
        ),
    ];
    let (titles, contestants): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    let times = race(&mut contestants.into_iter().flatten().collect::<Vec<_>>())?;
    println!("| What | Listack, ns | mlua, ns | Rhai, ns | ÷ mlua | ÷ Rhai |\n|---|--:|--:|--:|--:|--:|");
    for (title, [ours, lua, rhai]) in titles.iter().zip(times.as_chunks().0) {
        println!("| {title} | {ours:.0} | {lua:.0} | {rhai:.0} | {:.2} | {:.2} |", ours / lua, ours / rhai);
    }
    Ok(())
}
