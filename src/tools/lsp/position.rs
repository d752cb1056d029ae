//! Between byte offsets and the protocol's positions, which count UTF-16 units.

use lsp_types::{Position, Range};

/// An index of one text, which makes a position cheap in a very long line too.
pub struct Lines {
    starts: Vec<usize>,
    /// For each character beyond ASCII: its end, and by how much bytes outnumber UTF-16 units up to there.
    surpluses: Vec<(usize, usize)>,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let (mut starts, mut surpluses, mut surplus) = (vec![0], Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            let end = offset + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                starts.push(end);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - character.len_utf16();
                surpluses.push((end, surplus));
            }
        }
        Self { starts, surpluses }
    }

    fn units_before(&self, offset: usize) -> usize {
        let earlier = &self.surpluses[..self.surpluses.partition_point(|(end, _)| *end <= offset)];
        offset - earlier.last().map_or(0, |(_, surplus)| *surplus)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        Position::new(line as u32, (self.units_before(offset) - self.units_before(self.starts[line])) as u32)
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let past = text[start..].find(|character: char| {
            units += character.len_utf16();
            matches!(character, '\n' | '\r') || units > position.character as usize
        });
        past.map_or(text.len(), |length| start + length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_and_every_line_end_counts() {
        let text = "é😀a\r\nb\r→c\n";
        let lines = Lines::of(text);
        for (letter, line, column) in [('a', 0, 3), ('b', 1, 0), ('c', 2, 1)] {
            let (offset, position) = (text.find(letter).unwrap(), Position::new(line, column));
            assert_eq!((lines.position(offset), lines.offset(text, position)), (position, offset));
        }
        let offsets =
            [(0, 2), (0, 99), (9, 0)].map(|(line, column)| lines.offset(text, Position::new(line, column)));
        assert_eq!(offsets, [2, 7, text.len()]);
    }
}
