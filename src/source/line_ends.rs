//! One kind of line end, whatever system wrote the text.

use std::mem;

/// Turns CRLF and CR into `\n`, in text that may come a piece at a time.
#[derive(Default)]
pub struct LineEnds {
    /// A CR ends its line at once, so that nobody waits to see whether an LF follows.
    follows_cr: bool,
}

impl LineEnds {
    pub fn unify(&mut self, piece: &mut String) {
        if piece.is_empty() || !self.follows_cr && !piece.contains('\r') {
            return;
        }
        let mut bytes = mem::take(piece).into_bytes();
        bytes.retain_mut(|byte| {
            let completes_crlf = mem::replace(&mut self.follows_cr, *byte == b'\r') && *byte == b'\n';
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !completes_crlf
        });
        *piece = String::from_utf8(bytes).expect("only ASCII has changed");
    }
}
