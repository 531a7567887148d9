//! The machine's memory.
//!
//! Classic memory is 64 KiB. Wide memory is one stretch of addresses, with the call
//! stack growing down from the middle and the heap growing up:
//!
//! ```text
//! STACK_BOTTOM ...call stack← STACK_TOP (spare) DATA_START data, arguments, DP heap→ end
//! ```
//!
//! Only a window of it is held. The window widens as the call stack and the heap
//! grow, so a small program needs little memory. Addresses outside it are invalid.

use std::hint::black_box;
use std::ops::Range;

use framework_runtime::limits::{HEAP_BYTES, STACK_BYTES};
use framework_runtime::{FaultKind, Random};

use super::stop::Stop;
use crate::{Profile, Program};

/// Everything below is invalid, so that null with any likely offset is too.
pub(super) const STACK_BOTTOM: usize = 1 << 28;
pub(super) const STACK_TOP: usize = STACK_BOTTOM + STACK_BYTES as usize;
/// Valid memory above the stack, so that translated code can read arguments unchecked.
pub(super) const SPARE_BYTES: usize = 1 << 12;
pub(crate) const DATA_START: usize = STACK_TOP + SPARE_BYTES;

const PAGE_BYTES: usize = 1 << 12;
const FIRST_WINDOW_BYTES: usize = 1 << 15;

pub(super) struct Memory {
    profile: Profile,
    pub window: Vec<u8>,
    /// The address of the window's first byte.
    pub start: usize,
    /// The address after the last valid byte. It is inside the window.
    pub end: usize,
    /// Addresses below this hold classic code.
    read_only: usize,
    noise: Option<u64>,
}

impl Memory {
    /// Memory that holds `program`, with everything below `end` valid. `None` if the host has too little.
    pub fn new(program: &Program, end: usize, reach: usize, noise: Option<u64>) -> Option<Memory> {
        let profile = program.profile;
        let (start, end, read_only) = match profile {
            Profile::Wide => (STACK_TOP - FIRST_WINDOW_BYTES - reach, end, 0),
            Profile::Classic => (0, Profile::CLASSIC_MEMORY_BYTES as usize, program.code.len()),
        };
        let window = zeroed(end - start)?;
        let mut memory = Memory { profile, window, start, end, read_only, noise };
        memory.scramble(start..end.min(DATA_START));
        for segment in &program.segments {
            memory.window[segment.address - start..][..segment.bytes.len()]
                .copy_from_slice(&segment.bytes);
        }
        Some(memory)
    }

    /// A memory with no valid address, for a machine that could not start.
    pub fn empty(profile: Profile) -> Memory {
        Memory { profile, window: Vec::new(), start: 0, end: 0, read_only: 0, noise: None }
    }

    /// Reads a byte, a half-word or a word.
    #[inline]
    pub fn load(&self, address: i64, size: usize) -> Result<i64, Stop> {
        Ok(self.profile.decode(self.bytes(address, size)?))
    }

    /// Writes the low `size` bytes of `value`.
    #[inline]
    pub fn store(&mut self, address: i64, size: usize, value: i64) -> Result<(), Stop> {
        let profile = self.profile;
        profile.encode(value, self.bytes_mut(address, size)?);
        Ok(())
    }

    #[inline]
    pub fn bytes(&self, address: i64, length: usize) -> Result<&[u8], Stop> {
        let range = self.locate(address, length)?;
        Ok(&self.window[range])
    }

    #[inline]
    pub fn bytes_mut(&mut self, address: i64, length: usize) -> Result<&mut [u8], Stop> {
        let range = self.locate(address, length)?;
        if self.start + range.start < self.read_only {
            return Err(Stop::StoreIntoCode(self.profile.address(address)));
        }
        Ok(&mut self.window[range])
    }

    pub fn copy(&mut self, target: i64, source: i64, length: usize) -> Result<(), Stop> {
        let source = self.locate(source, length)?;
        let target = self.locate(target, length)?;
        self.window.copy_within(source, target.start);
        Ok(())
    }

    /// The length of the text at `address`, which ends before a zero or after `most` bytes.
    pub fn text_length(&self, address: i64, most: usize) -> Result<usize, Stop> {
        if most == 0 {
            return Ok(0);
        }
        let first = self.locate(address, 1)?.start;
        let rest = &self.window[first..self.end - self.start];
        let zero = rest.iter().take(most).position(|&byte| byte == 0);
        zero.or((most <= rest.len()).then_some(most)).ok_or(Stop::Fault(FaultKind::InvalidAddress))
    }

    pub fn peek(&self, address: usize) -> Option<u8> {
        self.window[..self.end - self.start].get(address.checked_sub(self.start)?).copied()
    }

    /// Where in the window so many bytes at `address` are.
    #[inline]
    fn locate(&self, address: i64, length: usize) -> Result<Range<usize>, Stop> {
        let address = self.profile.address(address);
        let first = usize::try_from(address).unwrap_or(usize::MAX);
        if first < self.start || first.saturating_add(length) > self.end {
            return Err(match self.profile {
                Profile::Wide => Stop::Fault(FaultKind::InvalidAddress),
                Profile::Classic => Stop::PastEndOfMemory(address),
            });
        }
        Ok(first - self.start..first - self.start + length)
    }

    /// Makes the window hold `address` of the call stack, and says whether it could.
    pub fn reach_down_to(&mut self, address: usize) -> bool {
        if address >= self.start {
            return true;
        }
        let depth = (STACK_TOP - address).next_power_of_two().max(4 * (STACK_TOP - self.start));
        let start = STACK_TOP.saturating_sub(depth).max(STACK_BOTTOM);
        self.move_window(start..self.start + self.window.len())
    }

    /// Makes so many more bytes of the wide heap valid, and says whether it could. They are zero.
    #[inline]
    pub fn extend(&mut self, bytes: usize, heap_start: usize) -> bool {
        let end = self.end + bytes;
        if end - heap_start > HEAP_BYTES as usize {
            return false;
        }
        if end > self.start + self.window.len() {
            // Each move copies everything, so leave room in proportion to everything.
            let room = (3 * (end - self.start)).max(FIRST_WINDOW_BYTES);
            let ends =
                [room, room / 16].map(|room| (end + room).min(heap_start + HEAP_BYTES as usize));
            if !ends.into_iter().any(|end| self.move_window(self.start..end)) {
                return false;
            }
        }
        self.end = end;
        true
    }

    #[cold]
    fn move_window(&mut self, addresses: Range<usize>) -> bool {
        let Some(mut window) = zeroed(addresses.len()) else { return false };
        let pages = self.window[..self.end - self.start].chunks(PAGE_BYTES);
        for (old, new) in pages.zip(window[self.start - addresses.start..].chunks_mut(PAGE_BYTES)) {
            // A page that is never written takes none of the host's memory.
            if old != &[0; PAGE_BYTES][..old.len()] {
                new[..old.len()].copy_from_slice(old);
            }
        }
        let uncovered = addresses.start..self.start;
        (self.window, self.start) = (window, addresses.start);
        self.scramble(uncovered);
        true
    }

    /// Fills `addresses`, which start at a multiple of 8, with noise if the options ask for it.
    pub fn scramble(&mut self, addresses: Range<usize>) {
        let Some(seed) = self.noise else { return };
        let bytes = &mut self.window[addresses.start - self.start..addresses.end - self.start];
        for (index, word) in (addresses.start / 8..).zip(bytes.chunks_mut(8)) {
            word.copy_from_slice(&noise(seed, index)[..word.len()]);
        }
    }
}

/// The noise in the `index`th eight bytes of memory. No byte of it is zero.
fn noise(seed: u64, index: usize) -> [u8; 8] {
    (Random::new(seed).peek(index as u64) | 0x0202_0202_0202_0202).to_le_bytes()
}

/// Zeroes that the host supplies only when they are touched.
fn zeroed(length: usize) -> Option<Vec<u8>> {
    // `vec!` aborts the process if there is no room, so ask first.
    black_box(&mut Vec::<u8>::new()).try_reserve_exact(length).ok()?;
    Some(vec![0; length])
}
