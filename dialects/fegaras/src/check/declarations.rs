//! Blocks, variables and subroutines.

use std::mem::take;

use framework_syntax::{Diagnostic, Name};

use super::{Checker, Meaning};
use crate::ast::{self, Definition};
use crate::codes;
use crate::typed::{self, Stmt, StmtKind, SubroutineId, TypeId, VariableId};

impl Checker<'_> {
    /// Checks a block in the current scope. What has an error in it may be left out.
    pub(super) fn check_block(&mut self, block: &ast::Block) -> Vec<Stmt> {
        let types = block.definitions.iter().filter_map(|definition| match definition {
            Definition::Type(declaration) => Some(declaration),
            _ => None,
        });
        let mut next_named_type = self.named_types.len();
        self.define_types(&types.collect::<Vec<_>>());

        let mut checked = Vec::new();
        for definition in &block.definitions {
            match definition {
                Definition::Type(declaration) => {
                    self.declare(&declaration.name, Meaning::Type(next_named_type));
                    next_named_type += 1;
                }
                Definition::Variable { name, ty, value } => {
                    let kind = self.check_variable(name, ty.as_ref(), value);
                    checked.push(Stmt { kind, span: name.span.to(value.span) });
                }
                Definition::Subroutine(subroutine) => {
                    let kind = self.check_subroutine(subroutine);
                    checked.push(Stmt { kind, span: subroutine.name.span });
                }
            }
        }
        checked.extend(block.statements.iter().map(|statement| self.check_statement(statement)));
        checked
    }

    /// `var name: type = value`: the value fits the type, and without one it gives the type.
    /// The name is in scope only afterwards.
    fn check_variable(
        &mut self,
        name: &Name,
        written: Option<&ast::Type>,
        value: &ast::Expr,
    ) -> StmtKind {
        // hole: Check a variable's definition.
        let wanted = written.map(|written| self.check_type(written));
        let value = match wanted {
            Some(ty) => self.expect(value, ty, "value"),
            None => self.check_expr(value),
        };
        StmtKind::Var { variable: self.declare_variable(name, wanted.unwrap_or(value.ty)), value }
        // end hole
    }

    /// Adds a variable to the program's table and to the current scope.
    pub(super) fn declare_variable(&mut self, name: &Name, ty: TypeId) -> VariableId {
        let id = VariableId::new(self.variables.len());
        self.variables.push(typed::Variable { name: name.clone(), ty });
        self.declare(name, Meaning::Variable(id));
        id
    }

    /// A subroutine's name and parameters are in scope in its body, but not in its heading.
    /// The parameters and the body's definitions share one scope.
    fn check_subroutine(&mut self, subroutine: &ast::Subroutine) -> StmtKind {
        // hole: Add the heading to `self.subroutines`, and check the body in a scope of its own.
        let ast::Subroutine { name, parameters, result, body } = subroutine;
        let types: Vec<_> = parameters.iter().map(|each| self.check_type(&each.ty)).collect();
        let result = result.as_ref().map(|written| self.check_type(written));
        let id = SubroutineId::new(self.subroutines.len());
        self.declare(name, Meaning::Subroutine(id));

        self.scopes.enter();
        let parameters = parameters.iter().zip(types);
        let parameters =
            parameters.map(|(each, ty)| self.declare_variable(&each.name, ty)).collect();
        self.subroutines.push(typed::Subroutine { name: name.clone(), parameters, result });
        let outside = (self.subroutine.replace(id), take(&mut self.open_loops));
        let checked = self.check_block(body);
        (self.subroutine, self.open_loops) = outside;
        self.scopes.leave();

        if result.is_some() && Ends::of_all(&body.statements).goes_on {
            let message = format!("`{}` can end without returning a value", name.text);
            let warning = Diagnostic::warning(codes::MISSING_RETURN, name.span, message);
            self.diagnostics.report(warning.hint("if it does, that is a run-time error"));
        }
        StmtKind::Def { subroutine: id, body: checked }
        // end hole
    }
}

// solution
/// How a statement can end, other than by returning.
#[derive(Clone, Copy)]
struct Ends {
    goes_on: bool,
    exits: bool,
}

impl Ends {
    const PLAINLY: Ends = Ends { goes_on: true, exits: false };

    fn of_all(statements: &[ast::Stmt]) -> Ends {
        statements.iter().fold(Ends::PLAINLY, |before, statement| {
            let own = if before.goes_on { Ends::of(statement) } else { before };
            Ends { exits: before.exits || own.exits, ..own }
        })
    }

    fn of(statement: &ast::Stmt) -> Ends {
        use ast::StmtKind::{Block, Exit, If, Loop, Return, While};
        match &statement.kind {
            Return(_) => Ends { goes_on: false, exits: false },
            Exit => Ends { goes_on: false, exits: true },
            Block(block) => Ends::of_all(&block.statements),
            If { then_body, else_body, .. } => {
                let (a, b) =
                    (Ends::of(then_body), else_body.as_deref().map_or(Ends::PLAINLY, Ends::of));
                Ends { goes_on: a.goes_on || b.goes_on, exits: a.exits || b.exits }
            }
            Loop(body)
            | While { condition: ast::Expr { kind: ast::ExprKind::Boolean(true), .. }, body } => {
                Ends { goes_on: Ends::of(body).exits, exits: false }
            }
            _ => Ends::PLAINLY,
        }
    }
}
// end solution
