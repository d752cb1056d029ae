//! `listack lsp`, through a small client.

mod client;
mod features;
mod fixes;
mod hints;
mod protocol;
mod references;
