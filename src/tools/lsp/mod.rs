//! The language server: LSP 3.17 in front of [`editor`](super::editor). It answers one message at a time, and checks
//! a document anew at each change.

mod answers;
mod buffer;
mod capabilities;
mod position;
mod server;
mod tokens;
mod uri;
mod wire;
mod workspace;

use std::io::{self, BufRead, Write};

use server::Server;
use wire::Incoming;

/// It is an error for the client to leave without `shutdown`. `watch` is told the client's process, if that is named.
pub fn serve(mut input: impl BufRead, mut output: impl Write, watch: impl Fn(u32)) -> io::Result<()> {
    let mut server = Server::default();
    while let Some(message) = wire::read(&mut input)? {
        match message {
            Incoming::Request { id, method, parameters } => {
                let answer = server.answer(&method, &parameters);
                server.outbox.push(wire::response(id, answer));
            }
            Incoming::Notification { method, .. } if method == "exit" => break,
            Incoming::Notification { method, parameters } => server.take_notice(&method, &parameters),
            Incoming::Response => {}
            Incoming::Malformed { id, refusal } => server.outbox.push(wire::response(id, Err(refusal))),
        }
        server.parent.take().into_iter().for_each(&watch);
        server.outbox.drain(..).try_for_each(|message| wire::write(&mut output, &message))?;
    }
    if server.is_shut_down() { Ok(()) } else { Err(io::Error::other("the client left without `shutdown`")) }
}
