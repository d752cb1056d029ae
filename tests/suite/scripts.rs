//! The Listack programs under `examples/`, and what the library does beyond one program's stack and output.

use crate::support::{Folder, Run, command, listack, listack_with_input};

const LOG: &str = "examples/data/access.log";

fn example(name: &str) -> String {
    listack(&[&format!("examples/{name}.ls")]).success()
}

#[test]
fn fizzbuzz() {
    assert_eq!(example("fizzbuzz"), "1 2 Fizz 4 Buzz Fizz 7 8 Fizz Buzz 11 Fizz 13 14 FizzBuzz\n");
}

#[test]
fn primes() {
    let expected = "[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47]\n1229 primes are below 10,000\n";
    assert_eq!(example("primes"), expected);
}

#[test]
fn hanoi() {
    let output = example("hanoi");
    let states: Vec<_> = output.lines().collect();
    assert_eq!(
        (states.len(), states[4], states[7]),
        (8, "[]          [2, 1]      [3]", "[]          []          [3, 2, 1]")
    );
}

#[test]
fn queens() {
    let output = example("queens");
    let columns: Vec<_> = output.lines().filter_map(|row| Some(row.find('Q')? / 2)).collect();
    assert!(output.starts_with("92 solutions"), "{output}");
    assert_eq!(columns, [0, 4, 7, 5, 2, 6, 1, 3]);
}

#[test]
fn a_glider_moves_one_cell_in_four_generations() {
    assert_eq!(example("life"), ".#..\n..#.\n###.\n....\n\n....\n..#.\n...#\n.###\n");
}

#[test]
fn derivative() {
    let expected =
        "(x + 7)' = 1\n(x * x)' = (x + x)\n((3 * x) + (x * (x * x)))' = (3 + ((x * x) + (x * (x + x))))\n";
    assert_eq!(example("derivative"), expected);
}

#[test]
fn the_mandelbrot_set_is_symmetric_and_holds_the_axis_from_minus_2_to_a_quarter() {
    let output = example("mandelbrot");
    let rows: Vec<_> = output.lines().collect();
    assert!(rows.len() == 13 && rows.iter().eq(rows.iter().rev()), "{output}");
    assert_eq!(rows[6].find(|shade| shade != '#'), Some(32 + 4 + 1));
}

#[test]
fn accounts() {
    assert_eq!(
        example("accounts"),
        "balance 70.00\nbalance -29.50\ncannot pay 40; balance -29.50\nbalance -49.50\n"
    );
}

#[test]
fn calculator() {
    let run = listack_with_input(&["examples/calculator.ls"], "2 + 3 * (4 - 1)\n10-4-3\n");
    assert_eq!(run.success(), "2 3 4 1 .- .* .+ → 11\n10 4 .- 3 .- → 3\n");
}

#[test]
fn word_frequency() {
    let run = listack_with_input(&["examples/word_frequency.ls", "3"], "The cat's hat.\nThe end, the END");
    assert_eq!(run.success(), "the              3\nend              2\ncat's            1\n");
}

#[test]
fn log_summary() {
    let run =
        listack_with_input(&["examples/log_summary.ls"], include_str!("../../examples/data/access.log"));
    let expected = [
        "status  requests     bytes",
        "200            3      6064",
        "304            1         0",
        "404            1       153",
        "500            1        41",
    ];
    assert_eq!(run.failure(0, "lines that could not be read: 1").lines().collect::<Vec<_>>(), expected);
}

#[test]
fn sales_report() {
    let report = listack(&["examples/sales_report.ls", "examples/data/orders.json"]).success();
    let south = r#"{"region":"south","orders":1,"revenue":62.5,"products":["coffee"]}"#;
    let north = r#"{"region":"north","orders":3,"revenue":27.5,"products":["cocoa","tea"]}"#;
    assert_eq!(report.split_whitespace().collect::<String>(), format!("[{south},{north}]"));
    assert_eq!(listack(&["examples/sales_report.ls", LOG]).failure(1, "bad JSON at line 1"), "");
    listack(&["examples/sales_report.ls"]).failure(2, "usage:");
}

#[test]
fn monthly_totals_reads_what_spreadsheets_save() {
    let clean = include_str!("../../examples/data/spending.csv");
    let european =
        "Spending;;;\r\n;;;\r\ndate ;category;amount;note\r\n2025-03-01;rent;900;caf\u{e9}, \"x\"\r\n";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(european.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let run = |bytes: &[u8]| {
        let folder = Folder::with(&[]);
        listack(&["examples/monthly_totals.ls", folder.write("in.csv", bytes).to_str().unwrap()])
    };
    let totals = run(clean.as_bytes()).success();
    assert_eq!(
        totals.lines().take(3).collect::<Vec<_>>(),
        ["month,category,total", "2025-03,books,18.00", "2025-03,food,64.55"]
    );
    assert_eq!(run(&utf16).success(), "month,category,total\n2025-03,rent,900.00\n");
    assert_eq!(run(clean.replace("41.15", "n/a").as_bytes()).failure(1, "\"n/a\" is no number"), "");
}

#[cfg(unix)]
#[test]
fn find_lines_runs_as_a_command() {
    use std::path::Path;
    use std::process::{Command, Stdio};

    let run = |arguments: &[&str]| {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let mut script = Command::new(root.join("examples/find_lines.ls"));
        script.env("PATH", Path::new(env!("CARGO_BIN_EXE_listack")).parent().unwrap()).current_dir(root);
        Run::of(script.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()), "")
    };
    assert_eq!(run(&["^the", LOG]).success(), format!("{LOG}:5: the disk was full here\n"));
    assert_eq!(run(&["DELETE", LOG]).failure(1, ""), "");
    run(&["(", LOG]).failure(2, "bad pattern");
    run(&["x", "missing.txt"]).failure(2, "cannot read missing.txt");
}

#[test]
fn a_script_sees_its_arguments_and_its_environment() {
    let mut command = command(&["-e", "args \"GREETING\" get_env", "one", "two words"]);
    assert_eq!(Run::of(command.env("GREETING", "hé"), "").success(), "[\"one\", \"two words\"] \"hé\"\n");
}

#[test]
fn the_sandbox_fails_every_use_of_a_file_or_the_environment() {
    let folder = Folder::with(&[("a", "kept")]);
    let code = r#""a" read_file "a" read_lines "a" file_exists? "." list_dir "PATH" get_env
        "a" write_file "lost" "a" append_file "more" count_errors"#;
    let stack = folder.listack(&["--sandbox", "-e", code]).failure(1, "the sandbox forbids it");
    assert_eq!((stack.as_str(), folder.read("a").as_str()), ("none none none none none 7\n", "kept"));
}

#[test]
fn each_line_holds_only_one_line_and_read_all_holds_them_all() {
    let input = ("x".repeat(999) + "\n").repeat(8_000);
    let run = |code| listack_with_input(&["--max-memory", "2M", "-e", code], &input);
    assert_eq!(run("0 each_line: {len .+}").success(), "7992000\n");
    run("read_all len").failure(3, "memory limit");
}

#[test]
fn the_timeout_stops_a_word_that_is_given_shared_parts_without_end() {
    for word in [
        "stomp",
        ">json",
        "1 enlist tally",
        "dup 2 enlist sort",
        "dup 1 enlist .in",
        "0 swap 2 enlist 1 enlist >map",
    ] {
        let code = format!("[] 80 times {{dup 2 enlist}} {word}");
        listack(&["--timeout", "0.1", "-e", &code]).failure(3, "time limit");
    }
}
