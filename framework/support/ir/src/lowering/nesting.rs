//! Nested functions: which variables they share, and which of them need a static link.
//!
//! A lowering first walks the whole program and tells a [`Nesting`] who declares and who
//! uses what. From that, each variable gets the cheapest place that is right:
//!
//! | The variable | Lives in |
//! |---|---|
//! | a scalar that only its own function uses, and never by its address | a register |
//! | any other of the main function, which runs only once | a global |
//! | any other that an inner function uses | its function's frame |
//! | the rest | a stack slot |
//!
//! A static link is a last, hidden argument: the address of the frame of the function
//! around the callee. Only a function that reaches for an outer frame gets one, whether for
//! a variable, for a function inside it, or for the link of a function that it calls.

use super::frames::{Frames, LINK_BYTES, Level, Storage};
use crate::{FunctionId, Module, Type};

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// One value, which a register could hold.
    Scalar(Type),
    /// So many bytes, which need memory.
    Bytes(u32),
}

impl Contents {
    /// Its size, which is never 0, so that every variable has an address of its own.
    fn bytes(self) -> u32 {
        match self {
            Contents::Scalar(ty) => ty.size(),
            Contents::Bytes(bytes) => bytes.max(1),
        }
    }
}

#[derive(Clone)]
struct Variable<'a> {
    name: &'a str,
    owner: FunctionId,
    contents: Contents,
    is_captured: bool,
}

/// What a walk over a program has found. Variables go by their numbers in the typed tree.
pub struct Nesting<'a> {
    levels: Vec<Level>,
    callers: Vec<Vec<FunctionId>>,
    variables: Vec<Option<Variable<'a>>>,
    /// A function, and the depth of an outer function whose frame it must reach.
    needs: Vec<(FunctionId, u32)>,
}

impl<'a> Nesting<'a> {
    /// For a program with so many variables, of which only the main function is known yet.
    pub fn new(variables: usize) -> Nesting<'a> {
        Nesting {
            levels: vec![Level::inside(FunctionId::MAIN, 0)],
            callers: vec![Vec::new()],
            variables: vec![None; variables],
            needs: Vec::new(),
        }
    }

    /// Notes that `function`, just declared in the module, is written directly inside `parent`.
    pub fn declare_function(&mut self, function: FunctionId, parent: FunctionId) {
        assert_eq!(function.index(), self.levels.len(), "functions are noted as they are declared");
        self.levels.push(Level::inside(parent, self.levels[parent.index()].depth + 1));
        self.callers.push(Vec::new());
    }

    /// Notes a local or parameter of `owner`. This comes before any use of it.
    pub fn declare_variable(
        &mut self,
        variable: usize,
        name: &'a str,
        owner: FunctionId,
        contents: Contents,
    ) {
        self.variables[variable] = Some(Variable { name, owner, contents, is_captured: false });
    }

    /// Notes that the code of `user` reads or writes a variable.
    pub fn use_variable(&mut self, variable: usize, user: FunctionId) {
        let variable = self.declared(variable);
        let owner = variable.owner;
        variable.is_captured |= user != owner;
        if user != owner && owner != FunctionId::MAIN {
            self.needs.push((user, self.levels[owner.index()].depth));
        }
    }

    /// Notes that a variable's address is taken.
    pub fn take_address(&mut self, variable: usize) {
        let variable = self.declared(variable);
        variable.contents = Contents::Bytes(variable.contents.bytes());
    }

    /// Notes that the code of `caller` calls `callee`.
    pub fn call(&mut self, callee: FunctionId, caller: FunctionId) {
        self.callers[callee.index()].push(caller);
    }

    /// Places the variables, and adds the globals and the links' parameters to `module`.
    pub fn finish(mut self, module: &mut Module) -> Frames {
        self.add_links(module);
        let mut place = |Variable { name, owner, contents, is_captured }| match contents {
            Contents::Scalar(ty) if !is_captured => Storage::Register(ty),
            _ if owner == FunctionId::MAIN => {
                Storage::Global(module.add_global(name, contents.bytes()))
            }
            _ if is_captured => {
                let frame_bytes = &mut self.levels[owner.index()].frame_bytes;
                let offset = frame_bytes.unwrap_or(LINK_BYTES);
                *frame_bytes = Some(offset + contents.bytes().next_multiple_of(8));
                Storage::Frame { owner, offset: offset as i32 }
            }
            _ => Storage::Slot(contents.bytes()),
        };
        let storage = self.variables.into_iter().map(|variable| variable.map(&mut place)).collect();
        Frames::new(self.levels, storage)
    }

    /// Gives a link to every function between one in need and the frame that it needs.
    fn add_links(&mut self, module: &mut Module) {
        // Leads from a function that has its link towards the nearest one around it that has
        // none. With these short cuts no chain is walked twice, however deep the nesting.
        let mut outward: Vec<usize> = (0..self.levels.len()).collect();
        while let Some((function, depth)) = self.needs.pop() {
            let mut at = function.index();
            while self.levels[at].depth > depth {
                if outward[at] != at {
                    outward[at] = outward[outward[at]];
                    at = outward[at];
                    continue;
                }
                let linked = &mut module[FunctionId::new(at)];
                let link = linked.add_register(Type::Ptr);
                linked.parameters.push(link);
                self.levels[at].link = Some(link);
                let Level { parent, depth: own_depth, .. } = self.levels[at];
                self.levels[parent.index()].frame_bytes = Some(LINK_BYTES);
                self.needs.extend(self.callers[at].iter().map(|&caller| (caller, own_depth - 1)));
                outward[at] = parent.index();
            }
        }
    }

    fn declared(&mut self, variable: usize) -> &mut Variable<'a> {
        self.variables[variable].as_mut().expect("a variable is declared before it is used")
    }
}
