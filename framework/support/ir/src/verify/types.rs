//! The rules that an instruction must meet by itself: what it names exists, and the types fit.

use super::broken::require;
use crate::{BlockId, Callee, Function, Module, Operand, Operation, Register, Terminator, Type};

pub(super) struct Rules<'a> {
    pub module: &'a Module,
    pub function: &'a Function,
}

impl Rules<'_> {
    pub fn operation(&self, operation: &Operation) -> Result<(), String> {
        match *operation {
            Operation::Copy { to, value } => self.expect(value, self.type_of(to)?, "the value"),
            Operation::Unary { to, op, value } => {
                let (from, to) = (self.type_of(value)?, self.type_of(to)?);
                require!(op.accepts(from, to), "`{op}` cannot take {from} and give {to}");
                Ok(())
            }
            Operation::Binary { to, op, left, right } => {
                let ty = self.type_of(to)?;
                require!(op.accepts(ty), "`{op}` is not defined on {ty}");
                self.expect(left, ty, "the left operand")?;
                self.expect(right, ty, "the right operand")
            }
            Operation::Compare { condition, left, right, .. }
            | Operation::Check { condition, left, right, .. } => {
                let ty = self.type_of(left)?;
                require!(condition.accepts(ty), "`{condition}` is not defined on {ty}");
                self.expect(right, ty, "the right operand")?;
                operation.destination().map_or(Ok(()), |to| self.expect(to, Type::I8, "the result"))
            }
            Operation::Element { to, base, index, .. } => {
                let ty = self.type_of(index)?;
                require!(matches!(ty, Type::I32 | Type::I64), "the index is {ty}, not i32 or i64");
                self.expect(base, Type::Ptr, "the base")?;
                self.expect(to, Type::Ptr, "the result")
            }
            Operation::Load { to, address, .. } => {
                self.type_of(to)?;
                self.expect(address, Type::Ptr, "the address")
            }
            Operation::Store { address, value, .. } => {
                self.type_of(value)?;
                self.expect(address, Type::Ptr, "the address")
            }
            Operation::Clear { address, .. } => self.expect(address, Type::Ptr, "the address"),
            Operation::CopyMemory { target, source, .. } => {
                self.expect(target, Type::Ptr, "the target")?;
                self.expect(source, Type::Ptr, "the source")
            }
            Operation::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
            Operation::Phi { to, ref incoming } => {
                let ty = self.type_of(to)?;
                incoming.iter().try_for_each(|&(_, value)| self.expect(value, ty, "a value"))
            }
        }
    }

    fn call(
        &self,
        to: Option<Register>,
        callee: Callee,
        arguments: &[Operand],
    ) -> Result<(), String> {
        let parameters = match callee {
            Callee::Routine(routine) => Some(routine.parameters().to_vec()),
            Callee::External(id) => {
                self.module.externals.get(id.index()).map(|external| external.parameters.clone())
            }
            Callee::Function(id) => self.module.functions.get(id.index()).map(|function| {
                function.parameters.iter().map(|&parameter| function.type_of(parameter)).collect()
            }),
        };
        let parameters = parameters.ok_or("the module has no such function")?;
        let (wanted, given) = (parameters.len(), arguments.len());
        let plural = if wanted == 1 { "" } else { "s" };
        require!(wanted == given, "the function takes {wanted} argument{plural}, not {given}");
        for (position, (&argument, ty)) in arguments.iter().zip(parameters).enumerate() {
            self.expect(argument, ty, format_args!("argument {}", position + 1))?;
        }
        match (to, self.module.result_of(callee)) {
            (Some(to), Some(ty)) => self.expect(to, ty, "the result"),
            (Some(_), None) => Err("the function has no result".to_owned()),
            (None, _) => Ok(()),
        }
    }

    pub fn terminator(&self, terminator: Terminator) -> Result<(), String> {
        for target in terminator.successors() {
            require!(
                target.index() < self.function.blocks.len(),
                "there is no block b{}",
                target.0
            );
            require!(target != BlockId::ENTRY, "nothing may jump to the entry block");
        }
        match (terminator, self.function.result) {
            (Terminator::Branch { condition, .. }, _) => {
                self.expect(condition, Type::I8, "the condition")
            }
            (Terminator::Return(Some(value)), Some(ty)) => self.expect(value, ty, "the result"),
            (Terminator::Return(Some(_)), None) => Err("this function has no result".to_owned()),
            (Terminator::Return(None), Some(ty)) => Err(format!("this function must return {ty}")),
            _ => Ok(()),
        }
    }

    fn expect(
        &self,
        operand: impl Into<Operand>,
        wanted: Type,
        role: impl std::fmt::Display,
    ) -> Result<(), String> {
        let found = self.type_of(operand)?;
        require!(found == wanted, "{role} is {found}, not {wanted}");
        Ok(())
    }

    /// The type of an operand, provided that there is such an operand.
    fn type_of(&self, operand: impl Into<Operand>) -> Result<Type, String> {
        let (operand, function) = (operand.into(), self.function);
        match operand {
            Operand::Register(id) => {
                require!(id.index() < function.registers.len(), "there is no register %{}", id.0)
            }
            Operand::Slot(id) => {
                require!(id.index() < function.slots.len(), "there is no slot ${}", id.0)
            }
            Operand::Global(id) => {
                require!(id.index() < self.module.globals.len(), "there is no global {}", id.0)
            }
            Operand::Constant(Type::Ptr, bits) => {
                require!(bits == 0, "the only pointer constant is null")
            }
            Operand::Constant(ty, bits) => {
                require!(ty.wrap(bits) == bits, "the constant {bits} does not fit {ty}")
            }
        }
        Ok(function.type_of(operand))
    }
}
