//! The system calls: input, output, program arguments and the heap.

use framework_runtime::Console;
use framework_runtime::limits::HEAP_BYTES;

use super::Machine;
use super::stop::Stop;
use crate::{Profile, SystemCall};

impl Machine<'_> {
    pub(super) fn system_call(&mut self, number: i64, console: &mut Console) -> Result<(), Stop> {
        let call = SystemCall::from_number(number, self.program.profile);
        match call.ok_or(Stop::UnknownSystemCall(number))? {
            SystemCall::OutByte | SystemCall::OutChar => {
                let [value] = self.pop()?;
                console.write(&[value as u8])?;
            }
            SystemCall::OutLine => console.write(b"\n")?,
            SystemCall::OutDecimal => {
                let [value] = self.pop()?;
                console.write_integer(value)?;
            }
            SystemCall::OutDouble => {
                let [bits] = self.pop()?;
                console.write_double(f64::from_bits(bits as u64))?;
            }
            SystemCall::OutString => {
                let [address] = self.pop()?;
                let length = self.memory.load(address, 2)? as usize;
                console.write(&self.memory.bytes(address, 2 + length)?[2..])?;
            }
            SystemCall::OutText => {
                let [address] = self.pop()?;
                self.write_text(address, usize::MAX, console)?;
            }
            SystemCall::OutChars => {
                let [address, most] = self.pop()?;
                self.write_text(address, most.max(0) as usize, console)?;
            }

            SystemCall::ReadByte => self.push(console.read_byte().map_or(-1, i64::from)),
            SystemCall::ReadInteger => match console.read_integer() {
                Some(value) => self.operands.extend([value.into(), 1]),
                None => self.push(0),
            },
            SystemCall::ReadIntegerOrZero => self.push(console.read_integer_or_zero().into()),
            SystemCall::ScanInteger => {
                self.store_input(console.read_integer().map(i64::from), 4)?
            }
            SystemCall::ScanDouble => {
                self.store_input(console.read_double().map(|value| value.to_bits() as i64), 8)?;
            }

            SystemCall::ArgumentCount => self.push(self.arguments.len() as i64),
            SystemCall::Argument => {
                let [index] = self.pop()?;
                let found = usize::try_from(index).ok().and_then(|index| self.arguments.get(index));
                self.push(*found.ok_or(Stop::NoSuchArgument(index))? as i64);
            }

            call @ (SystemCall::Allocate | SystemCall::AllocateCleared) => {
                let [bytes] = self.pop()?;
                let address = self.allocate(bytes, call);
                self.push(address.unwrap_or(0) as i64);
            }
            SystemCall::Free => {
                let [address] = self.pop()?;
                self.free(self.program.profile.address(address))?;
            }
            SystemCall::CompareText => {
                let [left, right] = self.pop()?;
                let order = self.compare_text(left, right)?;
                self.push(order);
            }
            SystemCall::Clear => match self.pop()? {
                [_, 0] => {}
                [address, bytes] => {
                    self.memory.bytes_mut(address, bytes as usize)?.fill(0);
                    self.charge_for(bytes);
                }
            },
            SystemCall::Copy => match self.pop()? {
                [_, _, 0] => {}
                [target, source, bytes] => {
                    self.memory.copy(target, source, bytes as usize)?;
                    self.charge_for(bytes);
                }
            },
        }
        Ok(())
    }

    /// Counts a step for each whole KiB that was handled, so that a step limit also bounds time.
    fn charge_for(&mut self, bytes: i64) {
        self.steps = self.step_limit.min(self.steps + bytes as u64 / 1024);
    }

    fn write_text(&mut self, address: i64, most: usize, console: &mut Console) -> Result<(), Stop> {
        match self.memory.text_length(address, most)? {
            0 => Ok(()),
            length => Ok(console.write(self.memory.bytes(address, length)?)?),
        }
    }

    /// `address → success`
    fn store_input(&mut self, value: Option<i64>, size: usize) -> Result<(), Stop> {
        let [address] = self.pop()?;
        if let Some(value) = value {
            self.memory.store(address, size, value)?;
        }
        self.push(value.is_some().into());
        Ok(())
    }

    fn compare_text(&mut self, left: i64, right: i64) -> Result<i64, Stop> {
        let mut equal = 0;
        loop {
            let (x, y) = (self.memory.load(left + equal, 1)?, self.memory.load(right + equal, 1)?);
            if x != y || x == 0 {
                self.charge_for(equal);
                return Ok((x - y).signum());
            }
            equal += 1;
        }
    }

    /// The address of a new block, if there is room.
    #[inline]
    pub(super) fn allocate(&mut self, bytes: i64, call: SystemCall) -> Option<usize> {
        let bytes = u32::try_from(bytes).ok().filter(|&bytes| bytes <= HEAP_BYTES)?.max(1) as usize;
        if self.program.profile == Profile::Classic {
            return self.allocate_first_fit(bytes, call);
        }
        let address = self.memory.end;
        if !self.memory.extend(bytes.next_multiple_of(8), self.dp) {
            return None;
        }
        if call == SystemCall::Allocate {
            self.memory.scramble(address..self.memory.end);
        }
        Some(address)
    }

    /// Takes the lowest gap between DP and SP that is large enough.
    fn allocate_first_fit(&mut self, bytes: usize, call: SystemCall) -> Option<usize> {
        let mut position = self.packed_blocks;
        let mut address = self.blocks[..position].last().map_or(self.dp, |block| block.end);
        while let Some(block) = self.blocks.get(position).filter(|b| b.start < address + bytes) {
            (address, position) = (block.end, position + 1);
        }
        if address + bytes > self.sp {
            return None;
        }
        self.blocks.insert(position, address..address + bytes);
        self.packed_blocks += usize::from(position == self.packed_blocks);
        if call == SystemCall::AllocateCleared {
            self.memory.window[address..address + bytes].fill(0);
        }
        Some(address)
    }

    fn free(&mut self, address: i64) -> Result<(), Stop> {
        if address != 0 && self.program.profile == Profile::Classic {
            let found = self.blocks.binary_search_by_key(&address, |block| block.start as i64);
            let position = found.map_err(|_| Stop::NotAllocated(address))?;
            self.blocks.remove(position);
            self.packed_blocks = self.packed_blocks.min(position);
        }
        Ok(())
    }
}
