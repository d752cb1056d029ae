//! Scopes that have a stack of their own, and names of their own.

use crate::engine::Machine;

impl Machine {
    /// Opens a scope whose first per-scope names have the values of the top `count` items, or of the topmost of
    /// those. The items move to the scope's new stack if `carries`, and are dropped if not.
    pub fn enclose(&mut self, count: usize, carries: bool) {
        let (stack, variables) = (&mut self.stack, &mut self.variables);
        if !std::mem::replace(&mut variables.has_enclosed, true) {
            variables.note_change_of_all();
        }
        variables.open_scope();
        let named = &stack.items()[stack.depth() - count.min(variables.per_scope)..];
        for (index, value) in named.iter().enumerate() {
            variables
                .per_scope_name(index)
                .iter()
                .for_each(|name| variables.bind(name, value.clone(), false));
        }
        stack.discard(if carries { 0 } else { count });
        stack.hide_all_but(if carries { count } else { 0 });
    }

    /// Closes a scope, and joins its stack to the one under it. `None` if no scope is open.
    #[inline(always)]
    pub fn disclose(&mut self) -> Option<()> {
        (self.variables.depth() > 0).then(|| {
            self.variables.close_scope();
            self.stack.reveal();
        })
    }
}
