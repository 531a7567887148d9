//! Parameters that need not be passed: those that are the same constant in every call,
//! and those that nothing uses.
//!
//! Such are the dimensions of an open array that is only ever given one array, and the
//! static link of a function that reaches no outer variable. A parameter that is merely
//! passed on takes its value from, and is used if, the one at the other end does or is.

use framework_ir::cfg::Groups;
use framework_ir::{Callee, Module, Operand, Operation};
use framework_solutions::opt::constants::Value;
use framework_solutions::opt::edit::{self, Replacements};

pub fn run(module: &mut Module) {
    // All the module's parameters are numbered in one row.
    let mut firsts = vec![0];
    for function in &module.functions {
        firsts.push(firsts[firsts.len() - 1] + function.parameters.len());
    }
    let (values, is_used) = analyse(module, &firsts);
    let stays = |parameter: usize| is_used[parameter] && values[parameter] == Value::Bottom;
    for (function, &first) in module.functions.iter_mut().zip(&firsts) {
        for operation in super::operations_mut(function) {
            if let Operation::Call { callee: Callee::Function(callee), arguments, .. } = operation {
                let mut numbers = firsts[callee.index()]..;
                arguments.retain(|_| numbers.next().is_some_and(stays));
            }
        }
        if (first..first + function.parameters.len()).all(stays) {
            continue;
        }
        let mut replacements = Replacements::new(function);
        for (parameter, number) in std::mem::take(&mut function.parameters).into_iter().zip(first..)
        {
            match values[number] {
                _ if stays(number) => function.parameters.push(parameter),
                Value::Constant(constant) => replacements.insert(parameter, constant),
                _ => replacements.insert(parameter, Operand::zero(function.type_of(parameter))),
            }
        }
        replacements.apply(function);
    }
}

/// Each parameter's value, and whether it is used.
fn analyse(module: &Module, firsts: &[usize]) -> (Vec<Value>, Vec<bool>) {
    let count = firsts[firsts.len() - 1];
    let (mut given, mut used, mut passed_on) = (Vec::new(), Vec::new(), Vec::new());
    for (function, &first) in module.functions.iter().zip(firsts) {
        let mut numbers = vec![None; function.registers.len()];
        for (parameter, number) in function.parameters.iter().zip(first..) {
            numbers[parameter.index()] = Some(number);
        }
        let number = |operand: Operand| numbers[operand.register()?.index()];
        for operation in edit::operations(function) {
            let Operation::Call { callee: Callee::Function(callee), arguments, .. } = operation
            else {
                operation.for_each_operand(|&operand| used.extend(number(operand)));
                continue;
            };
            for (&argument, to) in arguments.iter().zip(firsts[callee.index()]..) {
                match (argument, number(argument)) {
                    (_, Some(from)) => passed_on.push((from, to)),
                    (Operand::Register(_) | Operand::Slot(_), _) => given.push((to, Value::Bottom)),
                    _ => given.push((to, Value::Constant(argument))),
                }
            }
        }
        used.extend(function.blocks.iter().filter_map(|block| number(block.terminator.operand()?)));
    }

    let receivers = Groups::new(count, passed_on.iter().copied());
    let mut values = vec![Value::Top; count];
    while let Some((parameter, value)) = given.pop() {
        let met = values[parameter].meet(value);
        if std::mem::replace(&mut values[parameter], met) != met {
            given.extend(receivers.of(parameter).iter().map(|&to| (to, met)));
        }
    }
    let senders = Groups::new(count, passed_on.iter().map(|&(from, to)| (to, from)));
    let mut is_used = vec![false; count];
    while let Some(parameter) = used.pop() {
        if !std::mem::replace(&mut is_used[parameter], true) {
            used.extend(senders.of(parameter));
        }
    }
    (values, is_used)
}
