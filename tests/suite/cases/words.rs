//! `words.txt` lists the words of the original Listack, a line for each: name, arity, namespace, and `immediate` if so.

use crate::support::listack;

#[test]
fn every_word_of_the_original_has_its_arity_and_namespace() {
    let (namespaces, reference) =
        (listack(&["-e", "words"]).success(), listack(&["doc", "--markdown"]).success());
    for line in include_str!("../../cases/listack/words.txt").lines() {
        let [name, arity, namespace, flags @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}: too few columns");
        };
        let members = namespaces.lines().find_map(|listed| listed.strip_prefix(&format!("{namespace}: ")));
        assert!(members.is_some_and(|members| members.split(' ').any(|member| member == *name)), "{line}");

        let start = format!("| `{}` | `[", name.replace('|', "\\|"));
        let row = reference.lines().find_map(|row| row.strip_prefix(&start)).expect(line);
        let (parameters, _) = row.split_once(']').unwrap();
        assert_eq!(parameters.split_terminator(',').count().to_string(), *arity, "{line}");
        assert_eq!(row.contains("Immediate:"), flags == ["immediate"], "{line}");
    }
}
