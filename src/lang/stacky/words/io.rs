//! Output, input, files and the environment.

use crate::engine::host::Echo;
use crate::engine::{Builtin, Fault, Flow, Machine, leaf, word};
use crate::lang::stacky::print;
use crate::lang::stacky::types::{ANY, LIST, STRING};
use crate::value::{List, Text, Value};

/// In place of a path, it names standard input.
pub const STDIN: &str = "STDIN";

pub const WORDS: &[Builtin] = &[
    word("print", "Writes a value as the stack shows it, and a newline.")
        .example("[1 \"a\"] print", "[  <]")
        .printing("[1 \"a\"]\n")
        .variants(&[leaf!(machine [ANY] -> [], |machine: &mut Machine, value: Value| -> Flow {
            Ok(machine.host.write_line(&print::printed(&value)?)?)
        })]),
    word("put", "Writes a value, a string without its quotes.")
        .example("\"n = \" put 4 put", "[  <]")
        .printing("n = 4")
        .variants(&[leaf!(machine [ANY] -> [], |machine: &mut Machine, value: Value| -> Flow {
            Ok(machine.host.write_str(&print::bare(&value)?)?)
        })]),
    word("putLn", "As `put`, and a newline.")
        .example("\"Hello\" putLn", "[  <]")
        .printing("Hello\n")
        .variants(&[leaf!(machine [ANY] -> [], |machine: &mut Machine, value: Value| -> Flow {
            Ok(machine.host.write_line(&print::bare(&value)?)?)
        })]),
    word("prompt", "Writes a string and reads a line. A line that ends in `\\` goes on in the next.")
        .example("\"Name: \" prompt", "[ \"Ada\" <]")
        .reading("Ada\n")
        .printing("Name: ")
        .variants(&[
            leaf!(machine [STRING] -> [STRING], |machine: &mut Machine, text: Text| prompt(machine, &text)),
        ]),
    word("input", "`\"? \" prompt`.")
        .example("input", "[ \"yes\" <]")
        .reading("yes\n")
        .printing("? ")
        .library()
        .variants(&[leaf!(machine [] -> [STRING], |machine: &mut Machine| prompt(machine, "? "))]),
    word("readFile", "The text of a file, or for \"STDIN\" the rest of standard input.")
        .example("\"STDIN\" readFile", "[ \"a\\nb\\n\" <]")
        .reading("a\nb\n")
        .variants(&[leaf!(machine [STRING] -> [STRING], read_file)]),
    word("argv", "The arguments of the program, as strings.").example("argv", "[ [] <]").variants(&[
        leaf!(machine [] -> [LIST], |machine: &mut Machine| -> List {
            machine.host.args.iter().map(|argument| argument.as_str().into()).collect()
        }),
    ]),
    word("getEnv", "The value of an environment variable, which must be set.")
        .example("\"on\" \"MODE\" setEnv \"MODE\" getEnv", "[ \"on\" <]")
        .variants(&[leaf!(machine [STRING] -> [STRING], |machine: &mut Machine, name: Text| -> Flow<Text> {
            let undefined = || Fault::new(format!("getEnv: Undefined environment variable: '{name}'")).into();
            machine.host.get_env(&name)?.ok_or_else(undefined)
        })]),
    word("getEnvSafe", "Takes `default name`, and gives the environment variable or else the default.")
        .example("\"none\" \"STACKY_NO_SUCH_NAME\" getEnvSafe", "[ \"none\" <]")
        .variants(&[
            leaf!(machine [STRING, STRING] -> [STRING], |machine: &mut Machine, default: Text, name: Text| {
                machine.host.get_env(&name).map(|value| value.unwrap_or(default))
            }),
        ]),
    word("setEnv", "Takes `value name`, and sets an environment variable. An empty value removes it.")
        .example("\"\" \"HOME\" setEnv \"gone\" \"HOME\" getEnvSafe", "[ \"gone\" <]")
        .variants(&[leaf!(machine [STRING, STRING] -> [], set_env)]),
];

fn prompt(machine: &mut Machine, prompt: &str) -> Flow<Text> {
    let mut answer = Text::new();
    loop {
        machine.host.write_str(prompt)?;
        machine.host.flush()?;
        let line =
            machine.host.read_line(Echo::On)?.ok_or_else(|| Fault::new("<stdin>: hGetLine: end of file"))?;
        let Some(unfinished) = line.strip_suffix('\\') else { return Ok(answer.concat(line)?) };
        answer.push_str(unfinished)?;
        answer.push('\n');
        machine.host.write_str(" ... ")?;
    }
}

fn read_file(machine: &mut Machine, path: Text) -> Flow<Text> {
    if path.as_str() == STDIN {
        return Ok(machine.host.read_all()?);
    }
    machine.host.read_file(path.as_str()).map_err(|error| match machine.host.exists(path.as_str()) {
        Ok(false) => {
            Fault::new(format!("{path}: openFile: does not exist (No such file or directory)")).into()
        }
        _ => error.into(),
    })
}

fn set_env(machine: &mut Machine, value: Text, name: Text) -> Flow {
    if name.is_empty() || name.contains('=') {
        return Err(Fault::new(format!("setEnv: invalid argument: {}", print::printed(&name.into())?)).into());
    }
    Ok(machine.host.set_env(&name, Some(value.as_str()).filter(|value| !value.is_empty()))?)
}
