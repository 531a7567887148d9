//! The first pass: finds what each function is in the IR, and tells a `Nesting` which
//! function declares, uses and calls what. Each method is told the function that it is `within`.

use std::collections::HashMap;

use framework_ir::lowering::{Contents, Nesting};
use framework_ir::{self as ir, Callee, External, ExternalId, FunctionId, Module, Routine};
use framework_syntax::Source;

use super::scalar_type;
use crate::typed::{
    Expr, ExprKind, Program, Sizes, Subroutine, SubroutineId, Type, VariableId, Where,
};

/// What a call of each function calls.
pub(super) type Callees = HashMap<SubroutineId, Callee>;

pub(super) struct Survey<'a> {
    program: &'a Program,
    /// The C functions declared so far, by name and signature.
    externals: HashMap<(&'a str, Vec<ir::Type>, Option<ir::Type>), ExternalId>,
    pub module: Module,
    pub nesting: Nesting<'a>,
    pub sizes: Sizes,
    pub callees: Callees,
    /// The bodies that are left to write.
    pub bodies: Vec<(&'a Subroutine, FunctionId, &'a Expr)>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program, source: &Source) -> Survey<'a> {
        let mut survey = Survey {
            program,
            externals: HashMap::new(),
            module: Module::new(source.name()),
            nesting: Nesting::new(program.variables.len()),
            sizes: Sizes::default(),
            callees: Callees::new(),
            bodies: Vec::new(),
        };
        survey.expr(&program.body, FunctionId::MAIN);
        survey
    }

    fn expr(&mut self, expr: &'a Expr, within: FunctionId) {
        match &expr.kind {
            ExprKind::Where(scope) => self.scope(scope, within),
            ExprKind::Variable(variable) | ExprKind::For { variable, .. } => {
                self.nesting.use_variable(variable.index(), within)
            }
            ExprKind::Call { callee, .. } => {
                if let Callee::Function(function) = self.callees[callee] {
                    self.nesting.call(function, within);
                }
            }
            ExprKind::Address(place) => {
                // hole: Note a variable whose address is taken, since no register can hold it.
                if let ExprKind::Variable(variable) = place.kind {
                    self.nesting.take_address(variable.index());
                }
                // end hole
            }
            _ => {}
        }
        expr.operands().for_each(|operand| self.expr(operand, within));
    }

    /// Declares all that a `where` does before it looks into any function's body.
    fn scope(&mut self, scope: &'a Where, within: FunctionId) {
        scope.variables.iter().for_each(|&id| self.variable(id, within));
        let first = self.bodies.len();
        for (id, body) in &scope.subroutines {
            let subroutine = &self.program.subroutines[id.index()];
            let callee = match body {
                Some(body) => Callee::Function(self.function(subroutine, body, within)),
                None => self
                    .library(subroutine)
                    .map_or_else(|| self.external(subroutine), Callee::Routine),
            };
            self.callees.insert(*id, callee);
        }
        for index in first..self.bodies.len() {
            let (_, function, body) = self.bodies[index];
            self.expr(body, function);
        }
    }

    fn variable(&mut self, id: VariableId, within: FunctionId) {
        // hole: Tell `self.nesting` of the variable and what it holds.
        let variable = &self.program.variables[id.index()];
        let contents = match scalar_type(self.program, variable.ty) {
            Some(ty) => Contents::Scalar(ty),
            None => Contents::Bytes(self.sizes.of(&self.program.types, variable.ty) as u32),
        };
        self.nesting.declare_variable(id.index(), &variable.name.text, within, contents);
        // end hole
    }

    fn function(
        &mut self,
        subroutine: &'a Subroutine,
        body: &'a Expr,
        within: FunctionId,
    ) -> FunctionId {
        // hole: Declare an IR function and its parameters, and record it in `nesting` and `bodies`.
        let (parameters, result) = self.signature(subroutine);
        let function = self.module.declare_function(&subroutine.name.text, &parameters, result);
        self.nesting.declare_function(function, within);
        subroutine.parameters.iter().for_each(|&id| self.variable(id, function));
        self.bodies.push((subroutine, function, body));
        function
        // end hole
    }

    /// The routine that a function without a body is, if it has the library's name and types.
    fn library(&self, subroutine: &Subroutine) -> Option<Routine> {
        let Program { types, variables, .. } = self.program;
        let ([only], Type::Void) = (&subroutine.parameters[..], &types[subroutine.result]) else {
            return None;
        };
        match (subroutine.name.text.as_str(), &types[variables[only.index()].ty]) {
            ("printInt", Type::Integer) => Some(Routine::PrintI64),
            ("printChr", Type::Char) => Some(Routine::PrintChar),
            ("printStr", Type::String) => Some(Routine::PrintString),
            _ => None,
        }
    }

    fn external(&mut self, subroutine: &'a Subroutine) -> Callee {
        let (name, (parameters, result)) = (&subroutine.name.text, self.signature(subroutine));
        let known = self.externals.entry((name, parameters.clone(), result));
        Callee::External(*known.or_insert_with(|| {
            self.module.externals.push(External { name: name.clone(), parameters, result });
            ExternalId::new(self.module.externals.len() - 1)
        }))
    }

    /// The IR types of a function's parameters and result.
    fn signature(&self, subroutine: &Subroutine) -> (Vec<ir::Type>, Option<ir::Type>) {
        let types = subroutine.parameters.iter().map(|id| self.program.variables[id.index()].ty);
        let scalar = |ty| scalar_type(self.program, ty);
        (types.filter_map(scalar).collect(), scalar(subroutine.result))
    }
}
