//! `listack doc [WORD]`

use clap::Args;

use super::report::{self, Status};
use crate::cli::running::LanguageChoice;
use crate::tools::doc;

const EXAMPLES: &str = "\
Examples:
  listack doc                    lists Listack's words by topic
  listack doc map                explains one
  listack doc --lang xy '=>'     explains one of XY";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The word to explain [default: list them all]
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,

    /// Print the whole reference, in Markdown
    #[arg(long, conflicts_with = "word")]
    markdown: bool,

    #[command(flatten)]
    language: LanguageChoice,
}

pub fn run(arguments: &Arguments) -> Status {
    let language = arguments.language.lang.unwrap_or_default().front_end();
    match arguments.word.as_deref().map(|word| doc::explain(language, word)) {
        None if arguments.markdown => report::print(&doc::reference(language)),
        None => report::print(&doc::index(language)),
        Some(Ok(text)) => report::print(&text),
        Some(Err(unknown)) => {
            report::show(&unknown);
            Status::BAD_INPUT
        }
    }
}
