//! `listack lsp`

use clap::Args;

use super::report::{self, Status};
use crate::source::Diagnostic;
use crate::tools::lsp;

#[derive(Args)]
pub struct Arguments {
    /// Changes nothing. Some editors pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run() -> Status {
    match lsp::serve() {
        Ok(()) => Status::SUCCESS,
        Err(error) => {
            report::show(&Diagnostic::error(format!("the language server stops: {error}")));
            Status::FAILURE
        }
    }
}
