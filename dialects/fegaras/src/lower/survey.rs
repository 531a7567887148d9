//! The first pass: declares the IR functions, and tells a `Nesting` which function
//! declares, uses and calls what. Each method is told the function that it is `within`.

use std::collections::HashMap;

use framework_ir::lowering::{Contents, Nesting};
use framework_ir::{FunctionId, Module};
use framework_syntax::Source;

use super::value_type;
use crate::typed::{Call, Expr, ExprKind, Program, Stmt, StmtKind, SubroutineId, VariableId};

/// The IR function of each subroutine.
pub(super) type Functions = HashMap<SubroutineId, FunctionId>;

pub(super) struct Survey<'a> {
    program: &'a Program,
    pub module: Module,
    pub nesting: Nesting<'a>,
    pub functions: Functions,
    /// The bodies that are left to write.
    pub bodies: Vec<(SubroutineId, &'a [Stmt])>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program, source: &Source) -> Survey<'a> {
        let mut survey = Survey {
            program,
            module: Module::new(source.name()),
            nesting: Nesting::new(program.variables.len()),
            functions: Functions::new(),
            bodies: Vec::new(),
        };
        survey.block(&program.body, FunctionId::MAIN);
        survey
    }

    fn block(&mut self, statements: &'a [Stmt], within: FunctionId) {
        statements.iter().for_each(|statement| self.statement(statement, within));
    }

    fn statement(&mut self, statement: &'a Stmt, within: FunctionId) {
        match &statement.kind {
            StmtKind::Var { variable, value } => {
                self.exprs([value], within);
                self.variable(*variable, within);
            }
            StmtKind::Def { subroutine, body } => self.subroutine(*subroutine, body, within),
            StmtKind::Assign { target, value } => self.exprs([target, value], within),
            StmtKind::Call(call) => self.call(call, within),
            StmtKind::Block(statements) => self.block(statements, within),
            StmtKind::Read(exprs) | StmtKind::Print(exprs) => self.exprs(exprs, within),
            StmtKind::If { condition, then_body, else_body } => {
                self.exprs([condition], within);
                self.statement(then_body, within);
                else_body.iter().for_each(|body| self.statement(body, within));
            }
            StmtKind::For(header) => {
                self.exprs([&header.first, &header.last].into_iter().chain(&header.step), within);
                self.variable(header.variable, within);
                self.statement(&header.body, within);
            }
            StmtKind::While { condition, body } => {
                self.exprs([condition], within);
                self.statement(body, within);
            }
            StmtKind::Loop(body) => self.statement(body, within),
            StmtKind::Exit => {}
            StmtKind::Return(value) => self.exprs(value, within),
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, within: FunctionId) {
        for expr in exprs {
            match &expr.kind {
                ExprKind::Variable(id) => self.nesting.use_variable(id.index(), within),
                ExprKind::Call(call) => self.call(call, within),
                _ => self.exprs(expr.operands(), within),
            }
        }
    }

    fn variable(&mut self, id: VariableId, within: FunctionId) {
        let variable = &self.program.variables[id.index()];
        let contents = Contents::Scalar(value_type(self.program, variable.ty));
        self.nesting.declare_variable(id.index(), &variable.name.text, within, contents);
    }

    fn subroutine(&mut self, id: SubroutineId, body: &'a [Stmt], within: FunctionId) {
        // hole: Declare an IR function, and record it in `nesting`, `functions` and `bodies`.
        // hole: Then survey its parameters and its body.
        let program = self.program;
        let subroutine = &program.subroutines[id.index()];
        let type_of = |id: &VariableId| value_type(program, program.variables[id.index()].ty);
        let parameters: Vec<_> = subroutine.parameters.iter().map(type_of).collect();
        let result = subroutine.result.map(|ty| value_type(program, ty));
        let function = self.module.declare_function(&subroutine.name.text, &parameters, result);
        self.nesting.declare_function(function, within);
        self.functions.insert(id, function);
        self.bodies.push((id, body));
        subroutine.parameters.iter().for_each(|&id| self.variable(id, function));
        self.block(body, function);
        // end hole
    }

    fn call(&mut self, call: &'a Call, within: FunctionId) {
        // hole: Note the call, and survey its arguments.
        self.nesting.call(self.functions[&call.callee], within);
        self.exprs(&call.arguments, within);
        // end hole
    }
}
