//! Makes random programs from a table of templates.

use fastrand::Rng;

/// Each row is a name and its alternatives, one to a line. In those `«name»` stands for one of that row's.
/// A program is one `«program»`. Deep down only a row's first alternative is taken, so that must come to an end.
pub type Grammar = &'static [(&'static str, &'static str)];

pub fn generate(grammar: Grammar, random: &mut Rng) -> String {
    let mut text = String::new();
    let depth = random.u8(4..9);
    write(grammar, "program", depth, random, &mut text);
    text
}

fn write(grammar: Grammar, name: &str, depth: u8, random: &mut Rng, text: &mut String) {
    let (_, row) = grammar.iter().find(|(known, _)| *known == name).expect("every hole has a row");
    let alternatives: Vec<_> = row.lines().map(str::trim).collect();
    let is_leaf = !row.contains('«');
    let template =
        if depth > 0 || is_leaf { alternatives[random.usize(..alternatives.len())] } else { alternatives[0] };
    for (index, part) in template.split(['«', '»']).enumerate() {
        if index % 2 == 0 {
            text.push_str(part);
        } else {
            write(grammar, part, depth.saturating_sub(1), random, text);
        }
    }
}
