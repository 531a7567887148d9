//! Alias analysis: whether two accesses of memory can touch the same byte.
//!
//! They cannot if their pointers lead into different objects, or if they start from the
//! same place in an object and cover different offsets. An index that has passed a
//! `below` check is not negative, so storing to an array's element leaves its length
//! alone, and if the bound is constant, also the fields after the array.

use framework_ir::cfg::Dominators;
use framework_ir::{BlockId, Condition, Function, Operand, Operation, Register};
use rustc_hash::FxHashMap;

use super::points_to::{HEADER_BYTES, Objects, View};

/// The offsets from `start` to before `end`, counted from a pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Extent {
    base: Operand,
    start: i64,
    end: i64,
}

/// Some bytes that an operation may read or write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    objects: Objects,
    /// Those of the objects whose header may be among the bytes.
    headers: Objects,
    extent: Option<Extent>,
}

impl Access {
    fn is_within_header(&self) -> bool {
        self.objects.is_at_start() && self.extent.is_some_and(|extent| extent.end <= HEADER_BYTES)
    }

    pub fn may_overlap(&self, other: &Access) -> bool {
        let Some((one, another)) = self.extent.zip(other.extent) else {
            return if self.is_within_header() || other.is_within_header() {
                self.headers.intersects(other.headers)
            } else {
                self.objects.intersects(other.objects)
            };
        };
        let offsets_meet = one.start < another.end && another.start < one.end;
        if one.base == another.base {
            return offsets_meet;
        }
        let are_named = one.base.register().is_none() && another.base.register().is_none();
        let are_aligned = self.objects.is_at_start() && other.objects.is_at_start();
        !are_named && self.objects.intersects(other.objects) && (offsets_meet || !are_aligned)
    }
}

/// Many accesses together. Beyond the first few, only their objects are kept.
#[derive(Clone, Default)]
pub struct Footprint {
    exact: Vec<Access>,
    rest: Objects,
    rest_headers: Objects,
}

impl Footprint {
    pub fn insert(&mut self, access: Access) {
        const MOST_EXACT: usize = 24;
        if !self.exact.contains(&access) {
            match access.extent {
                Some(_) if self.exact.len() < MOST_EXACT => self.exact.push(access),
                _ => {
                    self.rest |= access.objects;
                    self.rest_headers |= access.headers;
                }
            }
        }
    }

    pub fn extend(&mut self, other: &Footprint) {
        other.accesses().for_each(|access| self.insert(access));
    }

    pub fn accesses(&self) -> impl Iterator<Item = Access> {
        self.exact.iter().copied().chain(anywhere_in(self.rest, self.rest_headers))
    }

    pub fn may_overlap(&self, access: &Access) -> bool {
        self.accesses().any(|own| own.may_overlap(access))
    }
}

/// Describes the accesses of one function in SSA form.
pub struct Aliases<'a> {
    points_to: View<'a>,
    /// For a pointer that `element` made, the offsets that it can have from another.
    derived: FxHashMap<Register, Extent>,
}

impl<'a> Aliases<'a> {
    pub fn new(function: &Function, dominators: &Dominators, points_to: View<'a>) -> Aliases<'a> {
        let mut aliases = Aliases { points_to, derived: FxHashMap::default() };
        // For an index, a block that checks it, and the most that it can then be.
        let mut checked: FxHashMap<Operand, (BlockId, i64)> = FxHashMap::default();
        for &block in dominators.pre_order() {
            let highest = |checked: &FxHashMap<_, (BlockId, i64)>, index| {
                let &(checker, highest) = checked.get(&index)?;
                dominators.dominates(checker, block).then_some(highest)
            };
            for instruction in &function[block].instructions {
                match instruction.operation {
                    Operation::Check { condition: Condition::Below, left, right, .. }
                        if highest(&checked, left).is_none() =>
                    {
                        let highest = match right {
                            Operand::Constant(_, length @ 1..) => length - 1,
                            _ => i64::MAX,
                        };
                        checked.insert(left, (block, highest));
                    }
                    Operation::Element { to, base, index, scale } => {
                        let (lowest, highest) = match (index, highest(&checked, index)) {
                            (Operand::Constant(_, index), _) => (index, index),
                            (_, Some(highest)) => (0, highest),
                            _ => continue,
                        };
                        let bytes = |index: i64| index.saturating_mul(scale.into());
                        aliases
                            .derived
                            .insert(to, aliases.extent(base, bytes(lowest), bytes(highest)));
                    }
                    _ => {}
                }
            }
        }
        aliases
    }

    fn extent(&self, pointer: Operand, start: i64, end: i64) -> Extent {
        match pointer.register().and_then(|register| self.derived.get(&register)) {
            Some(known) => Extent {
                base: known.base,
                start: known.start.saturating_add(start),
                end: known.end.saturating_add(end),
            },
            None => Extent { base: pointer, start, end },
        }
    }

    fn bytes(&self, address: Operand, offset: i32, length: u32) -> Option<Access> {
        let extent = self.extent(address, offset.into(), i64::from(offset) + i64::from(length));
        let objects = self.points_to.targets(extent.base);
        let is_past_header = objects.is_at_start() && extent.start >= HEADER_BYTES;
        let headers = if is_past_header { Objects::NONE } else { objects };
        Some(Access { objects, headers, extent: Some(extent) })
    }

    /// What an operation may read.
    pub fn read(&self, function: &Function, operation: &Operation) -> Option<Access> {
        match *operation {
            Operation::Load { to, address, offset } => {
                self.bytes(address, offset, function.type_of(to).size())
            }
            Operation::CopyMemory { source, bytes, .. } => self.bytes(source, 0, bytes),
            Operation::Call { callee, ref arguments, .. } => {
                let objects = self.points_to.read_by_call(callee, arguments);
                anywhere_in(objects, objects)
            }
            _ => None,
        }
    }

    /// What an operation may write.
    pub fn written(&self, function: &Function, operation: &Operation) -> Option<Access> {
        match *operation {
            Operation::Store { address, offset, value } => {
                self.bytes(address, offset, function.type_of(value).size())
            }
            Operation::Clear { address: target, bytes }
            | Operation::CopyMemory { target, bytes, .. } => self.bytes(target, 0, bytes),
            Operation::Call { callee, ref arguments, .. } => {
                let headers = self.points_to.headers_written_by_call(callee, arguments);
                anywhere_in(self.points_to.written_by_call(callee, arguments), headers)
            }
            _ => None,
        }
    }

    /// What some blocks may write.
    pub fn written_in(&self, function: &Function, blocks: &[BlockId]) -> Footprint {
        let mut footprint = Footprint::default();
        for instruction in blocks.iter().flat_map(|&block| &function[block].instructions) {
            if let Some(access) = self.written(function, &instruction.operation) {
                footprint.insert(access);
            }
        }
        footprint
    }
}

fn anywhere_in(objects: Objects, headers: Objects) -> Option<Access> {
    (objects != Objects::NONE).then_some(Access { objects, headers, extent: None })
}
