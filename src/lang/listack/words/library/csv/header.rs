//! Finds the header of a table, below any title.

use super::rows::Shape;

/// How many of the first rows are a title.
///
/// A title is narrower than the table. So is a header above rows that are too long, and taking that for a title would
/// lose data in silence. So it takes more evidence, and the row below the title must look like names.
pub fn title_rows(rows: &[Shape]) -> usize {
    let count = (0..rows.len()).take_while(|&index| is_title(&rows[index], &rows[index + 1..])).count();
    let Some(header) = rows.get(count) else { return 0 };
    // A header may name years, but a row of several cells gives way only to one that has no number at all.
    let is_plain_title = rows[..count].iter().all(|row| row.filled == 1 && row.width == 1);
    let has_names = if is_plain_title { header.numbers < header.filled } else { header.numbers == 0 };
    let has_rows = is_plain_title || count + 1 < rows.len();
    if has_names && has_rows && rows[..count].iter().all(|row| row.width < header.width) { count } else { 0 }
}

fn is_title(row: &Shape, below: &[Shape]) -> bool {
    let wider = below.iter().filter(|other| other.width > row.width || other.fields > row.fields).count();
    let stands_apart = row.fields > row.width || below.first().is_some_and(|next| next.follows_gap);
    let is_among_titles =
        row.filled > 1 && below.iter().take(4).any(|next| next.follows_gap && next.width > row.width);
    let fewest_wider = match stands_apart {
        true => 1,
        false if row.filled == 1 || is_among_titles => 2,
        false => return false,
    };
    wider >= fewest_wider && 2 * wider >= below.len()
}
