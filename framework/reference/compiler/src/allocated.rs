//! A module with someone's register allocation, checked, and what follows from the two.

use framework_ir::{BlockCounts, Module};
use framework_syntax::{Diagnostic, Listing, Span};
use framework_x86::Allocation;

use crate::select;

framework_syntax::codes! {
    /// A student's register allocation cannot be used.
    BAD_ALLOCATION = "bad-allocation";
}

/// A module and one valid allocation for each of its functions.
pub struct AllocatedModule<'a> {
    module: &'a Module,
    allocations: &'a [Allocation],
}

impl<'a> AllocatedModule<'a> {
    /// Joins the two, or says why the `allocations` are not valid for `module`.
    pub fn new(module: &'a Module, allocations: &'a [Allocation]) -> Result<Self, Diagnostic> {
        let (given, needed) = (allocations.len(), module.functions.len());
        if given != needed {
            let message = format!("there are {given} allocations for {needed} functions");
            return Err(Diagnostic::error(BAD_ALLOCATION, Span::default(), message));
        }
        for (function, allocation) in module.functions.iter().zip(allocations) {
            select::check(function, allocation).map_err(|reason| {
                Diagnostic::error(BAD_ALLOCATION, function.origin.span, reason.to_string())
            })?;
        }
        Ok(AllocatedModule { module, allocations })
    }

    /// The x86-64 assembly that keeps each register where the allocation says.
    pub fn assembly(&self) -> Listing {
        select::generate(self.module, self.allocations)
    }

    /// Each function's stack accesses, in a run that entered each block as `counts` says.
    pub fn stack_accesses_by_cause(&self, counts: &BlockCounts) -> Vec<select::Accesses> {
        select::accesses_by_cause(self.module, self.allocations, counts)
    }
}
