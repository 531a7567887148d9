//! The verifier: the rules that engines and back ends take for granted.
//!
//! Each instruction is first checked alone. Once every index is known to be in
//! range, the rules about paths through a function follow.

mod assignment;
mod broken;
mod types;

use std::fmt;

use framework_runtime::limits::STATIC_BYTES;

use self::broken::{Point, require};
use crate::cfg::Cfg;
use crate::{BlockId, ExternalId, Function, FunctionId, GlobalId, Module, Operation, Printer};

/// The part of a module that breaks a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The module as a whole.
    Module,
    /// A global.
    Global(GlobalId),
    /// An external function.
    External(ExternalId),
    /// A function's heading or slots.
    Function(FunctionId),
    /// An instruction or terminator.
    Instruction {
        /// Its function.
        function: FunctionId,
        /// Its block.
        block: BlockId,
        /// How many instructions stand before it in the block.
        position: usize,
    },
}

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    /// Where it is broken.
    pub place: Place,
    /// What is wrong.
    pub rule: String,
    /// The place in words.
    context: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "in {}: {}", self.context, self.rule)
    }
}

impl std::error::Error for VerifyError {}

/// Checks a module against the IR's rules, and gives the first that is broken.
pub fn verify(module: &Module) -> Result<(), VerifyError> {
    verify_module(module).map_err(|(place, rule)| VerifyError {
        place,
        rule,
        context: describe(module, place),
    })
}

impl Module {
    /// Whether any function has a phi, which back ends do not take.
    pub fn has_phis(&self) -> bool {
        let blocks = self.functions.iter().flat_map(|function| &function.blocks);
        let mut instructions = blocks.flat_map(|block| &block.instructions);
        instructions.any(|instruction| matches!(instruction.operation, Operation::Phi { .. }))
    }
}

fn describe(module: &Module, place: Place) -> String {
    let printer = Printer::new(module);
    match place {
        Place::Module => "the module".to_owned(),
        Place::Global(global) => format!("global @{}", module[global].name.escape_debug()),
        Place::External(external) => format!("external @{}", module[external].name.escape_debug()),
        Place::Function(function) => format!("function {}", printer.symbol(function)),
        Place::Instruction { function, block, position } => format!(
            "function {}, block b{}, at `{}`",
            printer.symbol(function),
            block.0,
            printer.instruction(function, block, position)
        ),
    }
}

/// What memory of this size takes up, with the next thing aligned after it.
fn padded(size: u32) -> u64 {
    u64::from(size).next_multiple_of(8)
}

fn verify_module(module: &Module) -> Result<(), (Place, String)> {
    let mut bytes = 0;
    for (index, global) in module.globals.iter().enumerate() {
        let (place, size) = (Place::Global(GlobalId::new(index)), global.size);
        bytes += padded(size);
        require!(global.data.len() <= size as usize, at place, "its data is longer than its size, {size}");
        require!(bytes <= STATIC_BYTES.into(), at place, "the globals take more than {STATIC_BYTES} bytes");
    }
    for (index, external) in module.externals.iter().enumerate() {
        let name = &external.name;
        let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        require!(is_identifier, at Place::External(ExternalId::new(index)), "its name is not a C identifier");
    }
    require!(!module.functions.is_empty(), at Place::Module, "there is no main function");
    let main = &module[FunctionId::MAIN];
    require!(
        main.parameters.is_empty() && main.result.is_none(),
        at Place::Function(FunctionId::MAIN),
        "a run starts with this function, so it can have no parameters and no result"
    );
    // Calls are checked against headings, so those come first.
    let functions = (0..module.functions.len()).map(FunctionId::new);
    for id in functions.clone() {
        verify_heading(&module[id]).map_err(|rule| (Place::Function(id), rule))?;
    }
    for function in functions {
        verify_body(module, &module[function]).map_err(|((block, position), rule)| {
            (Place::Instruction { function, block, position }, rule)
        })?;
    }
    Ok(())
}

fn verify_heading(function: &Function) -> Result<(), String> {
    require!(!function.blocks.is_empty(), "it has no blocks");
    let bytes: u64 = function.slots.iter().map(|slot| padded(slot.size)).sum();
    require!(bytes <= STATIC_BYTES.into(), "its slots take more than {STATIC_BYTES} bytes");
    let mut taken = vec![false; function.registers.len()];
    for parameter in &function.parameters {
        require!(parameter.index() < taken.len(), "it has no register %{}", parameter.0);
        require!(!taken[parameter.index()], "two parameters are the same register");
        taken[parameter.index()] = true;
    }
    Ok(())
}

fn verify_body(module: &Module, function: &Function) -> Result<(), (Point, String)> {
    let rules = types::Rules { module, function };
    for id in function.block_ids() {
        let block = &function[id];
        for (position, instruction) in block.instructions.iter().enumerate() {
            rules.operation(&instruction.operation).map_err(|rule| ((id, position), rule))?;
        }
        rules
            .terminator(block.terminator)
            .map_err(|rule| ((id, block.instructions.len()), rule))?;
    }
    let cfg = Cfg::new(function);
    verify_phis(function, &cfg)?;
    assignment::verify(function, &cfg)
}

fn verify_phis(function: &Function, cfg: &Cfg) -> Result<(), (Point, String)> {
    let mut assigned_in = vec![None; function.registers.len()];
    let mut sources = Vec::new();
    for block in function.block_ids() {
        let mut phis = 0;
        for (position, instruction) in function[block].instructions.iter().enumerate() {
            let Operation::Phi { to, incoming } = &instruction.operation else { continue };
            let point = (block, position);
            require!(block != BlockId::ENTRY, at point, "the entry block cannot have a phi");
            require!(position == phis, at point, "phis must stand first in their block");
            phis += 1;
            let again = assigned_in[to.index()].replace(block) == Some(block);
            require!(!again, at point, "another phi of this block assigns the same register");
            sources.clear();
            sources.extend(incoming.iter().map(|&(from, _)| from));
            sources.sort_unstable();
            require!(
                sources == cfg.predecessors(block),
                at point,
                "a phi must list each of its block's {} predecessors once, and no other block",
                cfg.predecessors(block).len()
            );
        }
    }
    Ok(())
}
