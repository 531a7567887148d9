//! Decides whether an allocation is valid, with a liveness analysis of its own.
//!
//! Each block is gone through backwards, keeping the live registers by home. An
//! assignment may not find another live register in its home, unless copies show
//! that both then hold the same value. A call may find none in a caller-saved home.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;

use framework_ir::cfg::{Cfg, Groups};
use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, Type};
use framework_x86::{Allocation, Home, MachineRegister};

use super::equality::Prover;
use super::usage::Usage;

/// Why an allocation cannot be used. It names registers and blocks as the IR's text does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidAllocation {
    /// The block and the position in it of the instruction at fault, if there is one.
    pub instruction: Option<(BlockId, usize)>,
    /// A whole sentence, which names the function and the place.
    pub reason: String,
}

impl fmt::Display for InvalidAllocation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.reason)
    }
}

impl std::error::Error for InvalidAllocation {}

/// Checks any allocation against a verified function without phis. If it passes,
/// [`generate`](super::generate) makes correct code from it.
pub fn check(function: &Function, allocation: &Allocation) -> Result<(), InvalidAllocation> {
    let whole = |reason| InvalidAllocation {
        instruction: None,
        reason: format!("in function `{}`: {reason}", function.name),
    };
    let cfg = Cfg::new(function);
    let usage = Usage::new(function, &cfg);
    check_homes(function, allocation, &usage).map_err(whole)?;
    let live_out = live_out(function, &cfg, &at_risk(allocation, &usage));
    let mut prover = Prover::new(function, &cfg);
    for &block in cfg.reverse_post_order() {
        let mut live = Live { allocation, usage: &usage, by_home: BTreeMap::new() };
        live_out.of(block.index()).iter().for_each(|&register| live.add(register.into()));
        function[block].terminator.operand().into_iter().for_each(|operand| live.add(operand));
        for (position, instruction) in function[block].instructions.iter().enumerate().rev() {
            let are_equal = |pair| prover.are_equal(pair, block, position + 1);
            live.step_back(instruction, are_equal).map_err(|reason| {
                let line = match instruction.origin.line {
                    0 => String::new(),
                    line => format!(" (line {line})"),
                };
                let place = format!("at instruction {} of b{}{line}", position + 1, block.0);
                InvalidAllocation {
                    instruction: Some((block, position)),
                    ..whole(format!("{place}, {reason}"))
                }
            })?;
        }
        if block == BlockId::ENTRY {
            live.check_parameters().map_err(whole)?;
        }
    }
    Ok(())
}

fn check_homes(function: &Function, allocation: &Allocation, usage: &Usage) -> Result<(), String> {
    let (homes, registers) = (allocation.homes.len(), function.registers.len());
    if homes != registers {
        return Err(format!(
            "the allocation has {homes} homes, but there are {registers} registers"
        ));
    }
    for (number, (&home, &ty)) in allocation.homes.iter().zip(&function.registers).enumerate() {
        if let Home::Register(machine) = home
            && usage.is_read(Register::new(number))
            && !MachineRegister::allocatable(ty).contains(&machine)
        {
            let why = match (ty, machine.is_vector()) {
                (Type::F64, false) => "a double needs a vector register",
                (Type::F64, true) | (_, false) => "the back end keeps that for itself",
                (_, true) => "only doubles go in vector registers",
            };
            return Err(format!("%{number} is in {home}, but {why}"));
        }
    }
    Ok(())
}

/// For each register, whether anything but its own assignments can write its home.
fn at_risk(allocation: &Allocation, usage: &Usage) -> Vec<bool> {
    let mut tenants = HashMap::new();
    for (number, &home) in allocation.homes.iter().enumerate() {
        *tenants.entry(home).or_insert(0) += u32::from(usage.is_read(Register::new(number)));
    }
    let homes = allocation.homes.iter();
    homes.map(|home| matches!(home, Home::Register(_)) || tenants[home] > 1).collect()
}

/// For each block, those of the wanted registers that are live at its end.
fn live_out(function: &Function, cfg: &Cfg, wanted: &[bool]) -> Groups<Register> {
    // The blocks that read each register before assigning it, and those that assign it.
    let (mut reading, mut assigning) = (Vec::new(), Vec::new());
    let mut assigned_in = vec![None; wanted.len()];
    for &block in cfg.reverse_post_order() {
        let mut read = |operand: &Operand, assigned_in: &[Option<BlockId>]| {
            let exposed = operand.register().filter(|it| assigned_in[it.index()] != Some(block));
            reading.extend(exposed.map(|register| (register.index(), block)));
        };
        for instruction in &function[block].instructions {
            instruction.operation.for_each_operand(|operand| read(operand, &assigned_in));
            if let Some(to) = instruction.operation.destination() {
                assigned_in[to.index()] = Some(block);
                assigning.push((to.index(), block));
            }
        }
        function[block].terminator.operand().iter().for_each(|operand| read(operand, &assigned_in));
    }
    let [reading, assigning] =
        [reading, assigning].map(|pairs| Groups::new(wanted.len(), pairs.iter().copied()));

    let mut pairs = Vec::new();
    // Each entry names the latest register for which it is true.
    let (mut assigns, mut is_live_out) =
        (vec![None; cfg.block_count()], vec![None; cfg.block_count()]);
    for number in (0..wanted.len()).filter(|&number| wanted[number]) {
        assigning.of(number).iter().for_each(|block| assigns[block.index()] = Some(number));
        let mut pending = reading.of(number).to_vec();
        while let Some(block) = pending.pop() {
            for &from in cfg.predecessors(block).iter().filter(|&&from| cfg.is_reachable(from)) {
                if is_live_out[from.index()].replace(number) != Some(number) {
                    pairs.push((from.index(), Register::new(number)));
                    pending.extend((assigns[from.index()] != Some(number)).then_some(from));
                }
            }
        }
    }
    Groups::new(cfg.block_count(), pairs.iter().copied())
}

/// The registers that are live at one point.
struct Live<'a> {
    allocation: &'a Allocation,
    usage: &'a Usage,
    by_home: BTreeMap<Home, BTreeSet<Register>>,
}

impl Live<'_> {
    fn add(&mut self, operand: Operand) {
        if let Operand::Register(register) = operand {
            self.by_home.entry(self.allocation[register]).or_default().insert(register);
        }
    }

    /// Moves the point from after an instruction to before it.
    fn step_back(
        &mut self,
        instruction: &Instruction,
        mut are_equal: impl FnMut([Operand; 2]) -> bool,
    ) -> Result<(), String> {
        let operation = &instruction.operation;
        if let Some(to) = operation.destination().filter(|&to| self.usage.is_read(to)) {
            let home = self.allocation[to];
            let tenants = self.by_home.entry(home).or_default();
            tenants.remove(&to);
            if let Some(other) =
                tenants.iter().find(|&&other| !are_equal([to.into(), other.into()]))
            {
                return Err(format!(
                    "%{} is assigned while %{} is live, and both are in {home}",
                    to.0, other.0
                ));
            }
        }
        if matches!(operation, Operation::Call { .. }) {
            for (home, tenants) in self.by_home.range(..Home::Stack(0)) {
                if let (Home::Register(machine), Some(tenant)) = (home, tenants.first())
                    && !machine.is_callee_saved()
                {
                    return Err(format!(
                        "%{} is live across a call, but is in {home}, which is caller-saved",
                        tenant.0
                    ));
                }
            }
        }
        operation.for_each_operand(|&operand| self.add(operand));
        Ok(())
    }

    /// At the function's start only parameters are live, and all were assigned at once.
    fn check_parameters(&self) -> Result<(), String> {
        for (home, tenants) in &self.by_home {
            let mut numbers = tenants.iter().map(|tenant| tenant.0);
            if let (Some(one), Some(other)) = (numbers.next(), numbers.next()) {
                return Err(format!(
                    "the parameters %{one} and %{other} are both live on entry, and both are in {home}"
                ));
            }
        }
        Ok(())
    }
}
