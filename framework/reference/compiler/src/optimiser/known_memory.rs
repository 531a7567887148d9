//! What memory is known to hold, so that value numbering can drop loads and stores.
//!
//! A load or store leaves a note of the value at its address. The writes on the way
//! down the dominator tree are kept in a log, and a note still holds if none of those
//! after it may touch its bytes. A block where paths meet first logs the writes on all
//! paths from its dominator, which for a loop's header are those of the loop.

use framework_ir::cfg::{Cfg, Dominators};
use framework_ir::{BlockId, Function, Operand, Operation, Type};
use framework_solutions::opt::scoped_table::ScopedTable;
use rustc_hash::FxBuildHasher;

use super::alias::{Access, Aliases, Footprint};
use super::points_to::View;

/// How many writes a note is checked against before it is given up.
const LONGEST_LOG: usize = 96;
/// How many edges are followed back from a join before all the function's writes are assumed.
const LARGEST_REGION: usize = 96;

pub struct KnownMemory<'a> {
    cfg: &'a Cfg,
    dominators: &'a Dominators,
    aliases: Aliases<'a>,
    block_writes: Vec<Footprint>,
    all_writes: Footprint,
    /// For an address, offset and type, the value there and how long the log was then.
    notes: ScopedTable<(Operand, i32, Type), (Operand, usize), FxBuildHasher>,
    log: Vec<Access>,
    log_lengths: Vec<usize>,
    searched_from: Vec<Option<BlockId>>,
}

impl<'a> KnownMemory<'a> {
    pub fn new(
        function: &Function,
        cfg: &'a Cfg,
        dominators: &'a Dominators,
        points_to: View<'a>,
    ) -> KnownMemory<'a> {
        let aliases = Aliases::new(function, dominators, points_to);
        let block_writes: Vec<_> =
            function.block_ids().map(|block| aliases.written_in(function, &[block])).collect();
        let mut all_writes = Footprint::default();
        block_writes.iter().for_each(|writes| all_writes.extend(writes));
        KnownMemory {
            cfg,
            dominators,
            aliases,
            block_writes,
            all_writes,
            notes: ScopedTable::default(),
            log: Vec::new(),
            log_lengths: Vec::new(),
            searched_from: vec![None; function.blocks.len()],
        }
    }

    pub fn enter(&mut self, block: BlockId) {
        self.notes.enter_scope();
        self.log_lengths.push(self.log.len());
        if self.cfg.predecessors(block).len() > 1 {
            let writes = self.writes_on_the_way_to(block);
            self.log.extend(writes.as_ref().unwrap_or(&self.all_writes).accesses());
        }
    }

    pub fn leave(&mut self) {
        self.notes.leave_scope();
        self.log.truncate(self.log_lengths.pop().unwrap_or(0));
    }

    fn writes_on_the_way_to(&mut self, join: BlockId) -> Option<Footprint> {
        let (mut writes, mut pending) = (Footprint::default(), vec![join]);
        let mut patience = LARGEST_REGION;
        while let Some(block) = pending.pop() {
            for &from in self.cfg.predecessors(block) {
                patience = patience.checked_sub(1)?;
                if Some(from) != self.dominators.parent(join)
                    && self.searched_from[from.index()].replace(join) != Some(join)
                {
                    writes.extend(&self.block_writes[from.index()]);
                    pending.push(from);
                }
            }
        }
        Some(writes)
    }

    /// Makes a load of a known value a copy. Gives false for a store of the value that is there.
    pub fn visit(&mut self, function: &Function, operation: &mut Operation) -> bool {
        let (place, mut value, access) = match *operation {
            Operation::Load { to, address, offset } => (
                (address, offset, function.type_of(to)),
                to.into(),
                self.aliases.read(function, operation),
            ),
            Operation::Store { address, offset, value } => (
                (address, offset, function.type_of(value)),
                value,
                self.aliases.written(function, operation),
            ),
            _ => {
                self.log.extend(self.aliases.written(function, operation));
                return true;
            }
        };
        let known = self.notes.get(place).zip(access).and_then(|((known, time), access)| {
            let since = &self.log[time..];
            let holds =
                since.len() <= LONGEST_LOG && !since.iter().any(|write| write.may_overlap(&access));
            holds.then_some(known)
        });
        match (&*operation, known) {
            (&Operation::Load { to, .. }, Some(known)) => {
                (*operation, value) = (Operation::Copy { to, value: known }, known);
            }
            (Operation::Store { .. }, _) if known == Some(value) => return false,
            (Operation::Store { .. }, _) => self.log.extend(access),
            _ => {}
        }
        self.notes.insert(place, (value, self.log.len()));
        true
    }
}
