//! A stable sort that can be stopped, which those of the standard library cannot.

use std::cmp::Ordering;

use super::budget::{self, Abort, Weight};

/// The indexes below `count`, in rising order by `compare`; `None` as soon as that refuses a pair.
pub fn sorted_indexes(
    count: usize,
    compare: impl Fn(usize, usize) -> Option<Ordering>,
) -> Result<Option<Vec<usize>>, Abort> {
    budget::reserve::<[usize; 2]>(count)?;
    let _scratch = Weight::new(count * size_of::<[usize; 2]>());
    let (mut sorted, mut merged) = (Vec::from_iter(0..count), Vec::with_capacity(count));
    let mut run = 1;
    while run < count {
        for pair in sorted.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let (Some(&first), Some(&second)) = (left.first(), right.first()) {
                // One comparison may take long, so each is followed by a look at the alarm.
                let order = compare(first, second);
                budget::poll()?;
                let Some(order) = order else { return Ok(None) };
                merged.extend(if order.is_le() { &mut left } else { &mut right }.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut sorted, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(Some(sorted))
}
