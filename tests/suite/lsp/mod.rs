//! `listack lsp`, through a small client.

mod client;
mod features;
mod hints;
mod protocol;
mod references;
