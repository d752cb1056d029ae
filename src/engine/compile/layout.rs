//! Puts the blocks in a row.

use rustc_hash::FxHashMap;

use super::preconditions::Region;
use crate::engine::code::bytecode::{Instruction, Op};

/// The blocks keep their order, so only the end of a loop's round ever jumps back.
pub fn lay_out(blocks: Vec<Vec<Instruction>>, regions: &[Region]) -> Vec<Instruction> {
    let regions: FxHashMap<_, _> =
        regions.iter().map(|region| ((region.block, region.index), region)).collect();
    let (mut row, mut starts) = (Vec::<Instruction>::new(), Vec::new());
    for (label, block) in blocks.into_iter().enumerate() {
        // A jump to the next instruction goes. One to that jump then lands on the next as well.
        row.pop_if(|last| matches!(last.op, Op::Jump(target) if target == label));
        starts.push(row.len());
        for (index, instruction) in block.into_iter().enumerate() {
            match regions.get(&(label, index)) {
                None => row.push(instruction),
                Some(region) => row.extend(region.preconditions.iter().map(|&precondition| Instruction {
                    op: Op::Check(precondition),
                    exit: instruction.exit.clone(),
                    unused: instruction.unused,
                })),
            }
        }
    }
    row.iter_mut()
        .filter_map(|instruction| instruction.op.label_mut())
        .for_each(|label| *label = starts[*label]);
    row
}
