//! The interpreter's memory: one space of 64-bit addresses, checked on every access.
//!
//! The upper half of an address picks a region. Region 0 stays empty, so null with
//! any offset is refused. Bytes get real memory only when they are first touched.

use std::ops::Range;

use framework_runtime::limits::HEAP_BYTES;

use crate::Global;

const GLOBALS: usize = 1;
const STACK: usize = 2;
const HEAP: usize = 3;

/// What a slot holds until it is written.
const JUNK: u8 = 0xA5;

/// Why an access failed.
pub(super) enum Refusal {
    InvalidAddress,
    /// The machine that runs the interpreter has no more memory.
    HostExhausted,
}

#[derive(Default)]
struct Region {
    /// The part touched so far.
    bytes: Vec<u8>,
    /// How many bytes the program may use. Those beyond `bytes` are zero.
    length: usize,
}

pub(super) struct Memory {
    regions: [Region; 4],
    /// The first bytes of the globals that have any, by offset, the lowest last,
    /// until the touched part reaches them.
    unloaded: Vec<(usize, Vec<u8>)>,
}

fn address(region: usize, offset: usize) -> i64 {
    ((region as i64) << 32) + offset as i64
}

impl Memory {
    /// A memory that holds `globals`, and their addresses.
    pub fn new(globals: &[Global]) -> (Memory, Vec<i64>) {
        let mut memory = Memory { regions: Default::default(), unloaded: Vec::new() };
        let mut addresses = Vec::with_capacity(globals.len());
        for global in globals {
            let end = &mut memory.regions[GLOBALS].length;
            addresses.push(address(GLOBALS, *end));
            if !global.data.is_empty() {
                memory.unloaded.push((*end, global.data.clone()));
            }
            *end += (global.size as usize).next_multiple_of(8);
        }
        memory.unloaded.reverse();
        (memory, addresses)
    }

    /// The region and the range in it of `length` bytes, which are now backed by real memory.
    #[inline(always)]
    fn locate(&mut self, address: i64, length: usize) -> Result<(usize, Range<usize>), Refusal> {
        let (region, start) = ((address as u64 >> 32) as usize, address as u32 as usize);
        let end = start + length;
        if end > self.regions.get(region).ok_or(Refusal::InvalidAddress)?.bytes.len() {
            self.touch(region, end)?;
        }
        Ok((region, start..end))
    }

    #[cold]
    fn touch(&mut self, number: usize, mut end: usize) -> Result<(), Refusal> {
        const PAGE_BYTES: usize = 4096;
        let region = &mut self.regions[number];
        if end > region.length {
            return Err(Refusal::InvalidAddress);
        }
        end = end.next_multiple_of(PAGE_BYTES).min(region.length);
        while let Some((start, data)) =
            self.unloaded.pop_if(|(start, _)| number == GLOBALS && *start < end)
        {
            grow(&mut region.bytes, start + data.len(), 0)?;
            region.bytes[start..start + data.len()].copy_from_slice(&data);
        }
        grow(&mut region.bytes, end, 0)
    }

    #[inline(always)]
    pub fn bytes(&mut self, address: i64, length: usize) -> Result<&mut [u8], Refusal> {
        let (region, range) = self.locate(address, length)?;
        Ok(&mut self.regions[region].bytes[range])
    }

    #[inline(always)]
    pub fn load<const N: usize>(&mut self, address: i64) -> Result<[u8; N], Refusal> {
        let mut value = [0; N];
        value.copy_from_slice(self.bytes(address, N)?);
        Ok(value)
    }

    #[inline(always)]
    pub fn store<const N: usize>(&mut self, address: i64, value: [u8; N]) -> Result<(), Refusal> {
        self.bytes(address, N)?.copy_from_slice(&value);
        Ok(())
    }

    pub fn copy(&mut self, target: i64, source: i64, length: usize) -> Result<(), Refusal> {
        let (to, target) = self.locate(target, length)?;
        let (from, source) = self.locate(source, length)?;
        match self.regions.get_disjoint_mut([to, from]) {
            Ok([to, from]) => to.bytes[target].copy_from_slice(&from.bytes[source]),
            Err(_) => self.regions[to].bytes.copy_within(source, target.start),
        }
        Ok(())
    }

    /// The bytes at `address` before the first zero, but at most `limit`.
    pub fn string(&mut self, address: i64, limit: usize) -> Result<&[u8], Refusal> {
        let mut length = 0;
        while length < limit && self.load(address.wrapping_add(length as i64))? != [0] {
            length += 1;
        }
        if length == 0 { Ok(&[]) } else { Ok(self.bytes(address, length)?) }
    }

    /// The address of so many new bytes of heap, or null.
    pub fn allocate(&mut self, bytes: i64) -> i64 {
        let Ok(bytes) = usize::try_from(bytes) else { return 0 };
        let start = self.regions[HEAP].length;
        let end = start + bytes.max(1).next_multiple_of(8);
        if end > HEAP_BYTES as usize {
            return 0;
        }
        self.regions[HEAP].length = end;
        address(HEAP, start)
    }

    /// The address of so many new bytes of stack, full of junk.
    #[inline]
    pub fn push_slots(&mut self, bytes: usize) -> Result<i64, Refusal> {
        let stack = &mut self.regions[STACK];
        let start = stack.length;
        stack.length += bytes;
        grow(&mut stack.bytes, stack.length, JUNK)?;
        Ok(address(STACK, start))
    }

    #[inline]
    pub fn pop_slots(&mut self, bytes: usize) {
        let stack = &mut self.regions[STACK];
        stack.length -= bytes;
        stack.bytes.truncate(stack.length);
    }
}

/// Makes `items` at least `length` long. It reserves a quarter more where a vector
/// would double, since address space may be limited.
#[inline]
pub(super) fn grow<T: Copy>(items: &mut Vec<T>, length: usize, fill: T) -> Result<(), Refusal> {
    if length > items.len() {
        if length > items.capacity() {
            let more = length + length / 4 + 64 - items.len();
            items.try_reserve_exact(more).map_err(|_| Refusal::HostExhausted)?;
        }
        items.resize(length, fill);
    }
    Ok(())
}
