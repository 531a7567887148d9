//! Reads one function from text.
//!
//! Registers, slots and labels are numbered as they are met, and get their final
//! numbers at the closing brace, when all their definitions are known.

use std::collections::HashMap;

use framework_syntax::Span;

use super::cursor::{Cursor, Parsed, malformed};
use super::symbols::{Meaning, Symbols};
use super::words::Word;
use crate::{
    BinaryOp, Block, BlockId, Callee, Condition, FaultKind, Function, Instruction, Operand,
    Operation, Register, Routine, Slot, SlotId, Terminator, Type, UnaryOp,
};

/// Where a function's heading, and each instruction and terminator, stand in the text.
pub(super) struct FunctionLines {
    pub heading: Span,
    pub blocks: Vec<Vec<Span>>,
}

/// Reads from after the word `function` to after the closing brace.
pub(super) fn parse_function(
    cursor: &mut Cursor,
    symbols: &Symbols,
) -> Parsed<(Function, FunctionLines)> {
    let start = cursor.offset();
    let mut function = Function { blocks: Vec::new(), ..Function::new("", &[], None) };
    let mut names =
        Body { symbols, registers: Names::new(), slots: Names::new(), labels: Names::new() };
    function.name = cursor.symbol()?.0;
    function.parameters = cursor.list(|cursor| names.declared_register(cursor))?;
    function.result = cursor.result()?;
    let mut lines = FunctionLines { heading: cursor.since(start), blocks: Vec::new() };
    cursor.expect("{")?;
    function.origin = cursor.origin()?;
    cursor.next_line()?;
    while names.declaration(cursor, &mut function)? {
        cursor.next_line()?;
    }
    while function.blocks.is_empty() || !cursor.eat("}") {
        let (block, block_lines) = names.block(cursor, BlockId::new(function.blocks.len()))?;
        function.blocks.push(block);
        lines.blocks.push(block_lines);
    }
    names.resolve(cursor, &mut function)?;
    Ok((function, lines))
}

/// The names of one kind, in the order in which they were met.
struct Names<'a, T> {
    numbers: HashMap<&'a str, u32>,
    entries: Vec<(Span, Option<T>)>,
}

impl<'a, T: Copy> Names<'a, T> {
    fn new() -> Self {
        Names { numbers: HashMap::new(), entries: Vec::new() }
    }

    fn mention(&mut self, cursor: &mut Cursor<'a>, sigil: &str, what: &str) -> Parsed<u32> {
        let start = cursor.offset();
        if !cursor.eat(sigil) {
            return cursor.expected(what);
        }
        Ok(*self.numbers.entry(cursor.name(what)?).or_insert_with(|| {
            self.entries.push((cursor.since(start), None));
            self.entries.len() as u32 - 1
        }))
    }

    fn define(&mut self, cursor: &mut Cursor<'a>, sigil: &str, what: &str, value: T) -> Parsed<()> {
        let start = cursor.offset();
        let number = self.mention(cursor, sigil, what)?;
        let span = cursor.since(start);
        match self.entries[number as usize].1.replace(value) {
            Some(_) => malformed(span, format!("`{}` is defined twice", cursor.slice(span))),
            None => Ok(()),
        }
    }

    fn definitions(&self, cursor: &Cursor, otherwise: &str) -> Parsed<Vec<T>> {
        let definition = |&(span, value): &(Span, Option<T>)| match value {
            Some(value) => Ok(value),
            None => malformed(span, format!("`{}` {otherwise}", cursor.slice(span))),
        };
        self.entries.iter().map(definition).collect()
    }
}

struct Body<'a, 's> {
    symbols: &'s Symbols,
    registers: Names<'a, Type>,
    slots: Names<'a, SlotId>,
    labels: Names<'a, BlockId>,
}

fn at_label(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    !cursor.peek_name().is_empty() && ahead.eat(cursor.peek_name()) && ahead.eat(":")
}

fn fault(cursor: &mut Cursor) -> Parsed<FaultKind> {
    let kind = cursor.known(FaultKind::from_name);
    kind.map_or_else(|| cursor.expected("a run-time error, such as `index-out-of-range`"), Ok)
}

impl<'a> Body<'a, '_> {
    /// `slot $NAME, BYTES` or `registers %NAME: TYPE, ...`, if the line is one.
    fn declaration(&mut self, cursor: &mut Cursor<'a>, function: &mut Function) -> Parsed<bool> {
        if at_label(cursor) {
            return Ok(false);
        }
        if cursor.eat_word("slot") {
            let slot = SlotId::new(function.slots.len());
            self.slots.define(cursor, "$", "a slot, such as `$buffer`", slot)?;
            function.slots.push(Slot { size: cursor.size()? });
        } else if cursor.eat_word("registers") {
            self.declared_register(cursor)?;
            while cursor.eat(",") {
                self.declared_register(cursor)?;
            }
        } else {
            return cursor.expected("a slot or the first block's label, such as `entry:`");
        }
        Ok(true)
    }

    fn block(&mut self, cursor: &mut Cursor<'a>, id: BlockId) -> Parsed<(Block, Vec<Span>)> {
        if !at_label(cursor) {
            return cursor.expected("a label or `}`, since the block before has ended");
        }
        self.labels.define(cursor, "", "a label", id)?;
        cursor.expect(":")?;
        let (mut instructions, mut lines) = (Vec::new(), Vec::new());
        loop {
            cursor.next_line()?;
            let start = cursor.offset();
            if at_label(cursor) || matches!(cursor.peek(), None | Some(b'}')) {
                return cursor.expected("`jump`, `branch`, `return` or `trap` to end the block");
            }
            if let Some(terminator) = self.terminator(cursor)? {
                lines.push(cursor.since(start));
                let terminator_origin = cursor.origin()?;
                cursor.next_line()?;
                return Ok((Block { instructions, terminator, terminator_origin }, lines));
            }
            let operation = match cursor.peek() {
                Some(b'%') => self.assignment(cursor)?,
                _ => self.statement(cursor)?,
            };
            lines.push(cursor.since(start));
            instructions.push(Instruction { operation, origin: cursor.origin()? });
        }
    }

    fn terminator(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Option<Terminator>> {
        Ok(Some(if cursor.eat_word("jump") {
            Terminator::Jump(self.label(cursor)?)
        } else if cursor.eat_word("branch") {
            let (condition, _) = (self.operand(cursor)?, cursor.expect(",")?);
            let (if_true, _) = (self.label(cursor)?, cursor.expect(",")?);
            Terminator::Branch { condition, if_true, if_false: self.label(cursor)? }
        } else if cursor.eat_word("return") {
            Terminator::Return((!cursor.at_line_end()).then(|| self.operand(cursor)).transpose()?)
        } else if cursor.eat_word("trap") {
            Terminator::Trap(fault(cursor)?)
        } else {
            return Ok(None);
        }))
    }

    fn assignment(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Operation> {
        let to = self.declared_register(cursor)?;
        cursor.expect("=")?;
        Ok(if let Some(op) = cursor.known(BinaryOp::from_word) {
            let (left, right) = self.two_operands(cursor)?;
            Operation::Binary { to, op, left, right }
        } else if let Some(condition) = cursor.known(Condition::from_word) {
            let (left, right) = self.two_operands(cursor)?;
            Operation::Compare { to, condition, left, right }
        } else if let Some(op) = cursor.known(UnaryOp::from_word) {
            Operation::Unary { to, op, value: self.operand(cursor)? }
        } else if cursor.eat_word("copy") {
            Operation::Copy { to, value: self.operand(cursor)? }
        } else if cursor.eat_word("element") {
            let (base, index) = self.two_operands(cursor)?;
            Operation::Element { to, base, index, scale: cursor.size()? }
        } else if cursor.eat_word("load") {
            let (address, offset) = self.address(cursor)?;
            Operation::Load { to, address, offset }
        } else if cursor.eat_word("call") {
            self.call(cursor, Some(to))?
        } else if cursor.eat_word("phi") {
            let mut incoming = Vec::new();
            while !cursor.at_line_end() && (incoming.is_empty() || cursor.eat(",")) {
                let (from, _) = (self.label(cursor)?, cursor.expect(":")?);
                incoming.push((from, self.operand(cursor)?));
            }
            Operation::Phi { to, incoming }
        } else {
            return cursor.expected("an operation with a result, such as `copy`, `add` or `load`");
        })
    }

    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Operation> {
        Ok(if cursor.eat_word("store") {
            let ((address, offset), _) = (self.address(cursor)?, cursor.expect(",")?);
            Operation::Store { address, offset, value: self.operand(cursor)? }
        } else if cursor.eat_word("clear") {
            Operation::Clear { address: self.operand(cursor)?, bytes: cursor.size()? }
        } else if cursor.eat_word("copymem") {
            let (target, source) = self.two_operands(cursor)?;
            Operation::CopyMemory { target, source, bytes: cursor.size()? }
        } else if cursor.eat_word("check") {
            let condition = cursor.word()?;
            let ((left, right), _) = (self.two_operands(cursor)?, cursor.expect(",")?);
            Operation::Check { condition, left, right, fault: fault(cursor)? }
        } else if cursor.eat_word("call") {
            self.call(cursor, None)?
        } else {
            return cursor.expected("an instruction, such as `%x: i32 = ...`, `store` or `call`");
        })
    }

    fn call(&mut self, cursor: &mut Cursor<'a>, to: Option<Register>) -> Parsed<Operation> {
        let routine = |word: &str| Routine::ALL.into_iter().find(|routine| routine.name() == word);
        let callee = if cursor.peek() == Some(b'@') {
            self.symbol(cursor, "function", |meaning| match meaning {
                Meaning::Callee(callee) => Some(callee),
                Meaning::Global(_) => None,
            })?
        } else if let Some(routine) = cursor.known(routine) {
            Callee::Routine(routine)
        } else {
            return cursor.expected("a function, such as `@f`, or a routine, such as `print_i32`");
        };
        Ok(Operation::Call { to, callee, arguments: cursor.list(|cursor| self.operand(cursor))? })
    }

    fn symbol<T>(
        &self,
        cursor: &mut Cursor,
        what: &str,
        wanted: impl FnOnce(Meaning) -> Option<T>,
    ) -> Parsed<T> {
        let start = cursor.offset();
        let found = self.symbols.get(&cursor.symbol()?).copied().and_then(wanted);
        let span = cursor.since(start);
        found.map_or_else(
            || malformed(span, format!("there is no {what} `{}`", cursor.slice(span))),
            Ok,
        )
    }

    fn label(&mut self, cursor: &mut Cursor<'a>) -> Parsed<BlockId> {
        self.labels.mention(cursor, "", "a label").map(BlockId)
    }

    /// `%NAME: TYPE`, or `%NAME` if the type is given elsewhere.
    fn declared_register(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Register> {
        let start = cursor.offset();
        let number = self.registers.mention(cursor, "%", "a register, such as `%x: i32`")?;
        let name = cursor.slice(cursor.since(start));
        if cursor.eat(":") {
            let ty = cursor.word()?;
            let known = *self.registers.entries[number as usize].1.get_or_insert(ty);
            if known != ty {
                let message = format!("`{name}` was given the type {known} before");
                return malformed(cursor.since(start), message);
            }
        }
        Ok(Register(number))
    }

    fn operand(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Operand> {
        match cursor.peek() {
            Some(b'%') => Ok(Register(self.registers.mention(cursor, "%", "a name")?).into()),
            Some(b'$') => Ok(Operand::Slot(SlotId(self.slots.mention(cursor, "$", "a name")?))),
            Some(b'@') => self.symbol(cursor, "global", |meaning| match meaning {
                Meaning::Global(global) => Some(Operand::Global(global)),
                Meaning::Callee(_) => None,
            }),
            _ => cursor.constant(),
        }
    }

    fn two_operands(&mut self, cursor: &mut Cursor<'a>) -> Parsed<(Operand, Operand)> {
        let (left, _) = (self.operand(cursor)?, cursor.expect(",")?);
        Ok((left, self.operand(cursor)?))
    }

    /// `[POINTER]`, `[POINTER + BYTES]` or `[POINTER - BYTES]`
    fn address(&mut self, cursor: &mut Cursor<'a>) -> Parsed<(Operand, i32)> {
        cursor.expect("[")?;
        let (address, start) = (self.operand(cursor)?, cursor.offset());
        let offset: Option<i64> = if cursor.eat("+") {
            Some(cursor.number("an offset in bytes")?)
        } else if cursor.eat("-") {
            cursor.number::<i64>("an offset in bytes")?.checked_neg()
        } else {
            Some(0)
        };
        let Some(offset) = offset.and_then(|offset| i32::try_from(offset).ok()) else {
            return malformed(cursor.since(start), "this offset does not fit 32 bits");
        };
        cursor.expect("]")?;
        Ok((address, offset))
    }

    /// Gives everything its final number. Registers with numbers for names come
    /// first and in order, so printed text reads back with the numbers that it shows.
    fn resolve(&self, cursor: &Cursor, function: &mut Function) -> Parsed<()> {
        let types = self.registers.definitions(cursor, "is never assigned with a type")?;
        let blocks = self.labels.definitions(cursor, "is not a label of this function")?;
        let mut order: Vec<(u32, u32)> = (self.registers.numbers.iter())
            .map(|(name, &number)| (name.parse().unwrap_or(u32::MAX), number))
            .collect();
        order.sort_unstable();
        let mut registers = vec![Register(0); types.len()];
        for (_, number) in order {
            registers[number as usize] = function.add_register(types[number as usize]);
        }
        // Slots are declared before any use, so they have their numbers already.
        self.slots.definitions(cursor, "is not a slot of this function")?;

        let rename = |register: &mut Register| *register = registers[register.index()];
        let rename_operand = |operand: &mut Operand| {
            if let Operand::Register(register) = operand {
                rename(register);
            }
        };
        let relabel = |block: &mut BlockId| *block = blocks[block.index()];
        function.parameters.iter_mut().for_each(rename);
        for block in &mut function.blocks {
            for Instruction { operation, .. } in &mut block.instructions {
                operation.for_each_operand_mut(rename_operand);
                operation.destination_mut().map(rename);
                if let Operation::Phi { incoming, .. } = operation {
                    incoming.iter_mut().for_each(|(from, _)| relabel(from));
                }
            }
            block.terminator.operand_mut().map(rename_operand);
            block.terminator.successors_mut().for_each(relabel);
        }
        Ok(())
    }
}
