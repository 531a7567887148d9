//! A whole program: its globals, functions and blocks.
//!
//! Names are for people. They may be any text and need not be unique, since
//! everything is referred to by its index.

use std::ops::{Index, IndexMut};

use crate::{
    BlockId, Callee, ExternalId, FunctionId, GlobalId, Instruction, Operand, Origin, Register,
    SlotId, Terminator, Type,
};

/// A program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// The file that run-time errors name.
    pub source_name: String,
    /// Memory that lasts the whole run.
    pub globals: Vec<Global>,
    /// The C functions that the program calls.
    pub externals: Vec<External>,
    /// The functions, [`FunctionId::MAIN`] first.
    pub functions: Vec<Function>,
}

/// Writable memory that lasts the whole run, aligned to 8 bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Global {
    /// What listings call it.
    pub name: String,
    /// Its length in bytes.
    pub size: u32,
    /// Its first bytes. The rest start as zero.
    pub data: Vec<u8>,
}

/// A C function. Calling it is a run-time error unless the linker finds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct External {
    /// Its symbol, which must be a C identifier.
    pub name: String,
    /// The types of its arguments.
    pub parameters: Vec<Type>,
    /// The type of its result.
    pub result: Option<Type>,
}

/// A function: a graph of blocks over its own registers and stack slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// What listings call it.
    pub name: String,
    /// The registers that hold the arguments on entry.
    pub parameters: Vec<Register>,
    /// The type of its result.
    pub result: Option<Type>,
    /// The type of each register.
    pub registers: Vec<Type>,
    /// Memory that lasts one call.
    pub slots: Vec<Slot>,
    /// The blocks, [`BlockId::ENTRY`] first.
    pub blocks: Vec<Block>,
    /// Its declaration, whose line a stack overflow names.
    pub origin: Origin,
}

/// Memory that lasts one call, aligned to 8 bytes. It starts out holding junk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    /// Its length in bytes.
    pub size: u32,
}

/// Instructions that run one after the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The instructions, in order.
    pub instructions: Vec<Instruction>,
    /// Where control goes afterwards.
    pub terminator: Terminator,
    /// Where the terminator came from.
    pub terminator_origin: Origin,
}

impl Module {
    /// A program whose main function does nothing.
    pub fn new(source_name: impl Into<String>) -> Module {
        let functions = vec![Function::new("main", &[], None)];
        Module {
            source_name: source_name.into(),
            globals: Vec::new(),
            externals: Vec::new(),
            functions,
        }
    }

    /// Adds a function with an empty body, so that calls to it can be built before it is.
    pub fn declare_function(
        &mut self,
        name: &str,
        parameters: &[Type],
        result: Option<Type>,
    ) -> FunctionId {
        self.functions.push(Function::new(name, parameters, result));
        FunctionId::new(self.functions.len() - 1)
    }

    /// Adds a C function, or finds the same declaration made earlier.
    pub fn declare_external(
        &mut self,
        name: &str,
        parameters: &[Type],
        result: Option<Type>,
    ) -> ExternalId {
        let external = External { name: name.to_owned(), parameters: parameters.to_vec(), result };
        ExternalId::new(self.externals.iter().position(|known| *known == external).unwrap_or_else(
            || {
                self.externals.push(external);
                self.externals.len() - 1
            },
        ))
    }

    /// Adds a global of `size` zero bytes and gives its address.
    pub fn add_global(&mut self, name: &str, size: u32) -> Operand {
        self.globals.push(Global { name: name.to_owned(), size, data: Vec::new() });
        Operand::Global(GlobalId::new(self.globals.len() - 1))
    }

    /// Adds a global that holds `bytes` and then a zero, and gives its address.
    pub fn add_string(&mut self, bytes: &[u8]) -> Operand {
        self.globals.push(Global {
            name: "string".to_owned(),
            size: bytes.len() as u32 + 1,
            data: bytes.to_vec(),
        });
        Operand::Global(GlobalId::new(self.globals.len() - 1))
    }

    /// The type of the result that a call gives.
    pub fn result_of(&self, callee: Callee) -> Option<Type> {
        match callee {
            Callee::Function(function) => self[function].result,
            Callee::Routine(routine) => routine.result(),
            Callee::External(external) => self[external].result,
        }
    }
}

impl Function {
    /// A function that returns at once, with zero if it has a result.
    pub fn new(name: &str, parameters: &[Type], result: Option<Type>) -> Function {
        Function {
            name: name.to_owned(),
            parameters: (0..parameters.len()).map(Register::new).collect(),
            result,
            registers: parameters.to_vec(),
            slots: Vec::new(),
            blocks: vec![Block::new(Terminator::Return(result.map(Operand::zero)))],
            origin: Origin::default(),
        }
    }

    /// Adds a register.
    pub fn add_register(&mut self, ty: Type) -> Register {
        self.registers.push(ty);
        Register::new(self.registers.len() - 1)
    }

    /// Adds a block.
    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.blocks.len() - 1)
    }

    /// Every block's index.
    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len()).map(BlockId::new)
    }

    /// The type of an operand or register of this function.
    #[inline]
    pub fn type_of(&self, operand: impl Into<Operand>) -> Type {
        match operand.into() {
            Operand::Register(register) => self.registers[register.index()],
            Operand::Constant(ty, _) => ty,
            Operand::Global(_) | Operand::Slot(_) => Type::Ptr,
        }
    }
}

impl Block {
    /// A block with no instructions.
    pub fn new(terminator: Terminator) -> Block {
        Block { instructions: Vec::new(), terminator, terminator_origin: Origin::default() }
    }
}

macro_rules! indexed_by {
    ($($owner:ident.$table:ident[$id:ident]: $entry:ident;)*) => {$(
        impl Index<$id> for $owner {
            type Output = $entry;

            #[inline]
            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }

        impl IndexMut<$id> for $owner {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.index()]
            }
        }
    )*};
}

indexed_by! {
    Module.functions[FunctionId]: Function;
    Module.globals[GlobalId]: Global;
    Module.externals[ExternalId]: External;
    Function.blocks[BlockId]: Block;
    Function.slots[SlotId]: Slot;
}
