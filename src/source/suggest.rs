//! "Did you mean …?"

/// Longer names are not typed by hand, and would be slow to compare.
const MAX_NAME_BYTES: usize = 80;

/// The candidate that `name` is most likely a misspelling of, if any is near enough.
pub fn suggest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let lower = name.to_lowercase();
    let tolerance = name.chars().count() / 3;
    let rank = |candidate: &str| {
        if candidate == name || candidate.len() > MAX_NAME_BYTES {
            return None;
        }
        let distance = strsim::osa_distance(&lower, &candidate.to_lowercase());
        // Of equally near names prefer the one that starts alike, then the alphabet's first.
        let unlikeness = ((1.0 - strsim::jaro_winkler(name, candidate)) * 1000.0) as u32;
        (distance <= tolerance).then(|| (distance, unlikeness, candidate.to_owned()))
    };
    let ranked = candidates.into_iter().filter_map(|candidate| Some((rank(candidate.as_ref())?, candidate)));
    ranked.min_by(|left, right| left.0.cmp(&right.0)).map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::suggest;

    #[test]
    fn only_near_names_are_suggested() {
        let words = ["print", "println", "pprint", "dup", "dip", "+", "swap"];
        assert_eq!(suggest("pritnln", words), Some("println"));
        assert_eq!(suggest("DUP", words), Some("dup"));
        assert_eq!(suggest("dpu", words), Some("dup"));
        assert_eq!(suggest("&", words), None);
        assert_eq!(suggest("swap", words), None);
        assert_eq!(suggest("frobnicate", words), None);
    }
}
