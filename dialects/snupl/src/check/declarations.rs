//! Variables, types and subroutines.

use framework_syntax::{Diagnostic, Name};

use super::{Checker, Meaning};
use crate::typed::{self, Callee, MAX_BYTES, MAX_RANK, SubroutineId, Type, VariableId};
use crate::{ast, codes};

impl Checker<'_> {
    /// `var a, b: type; ...`: no dimension is open, and together they take at most `MAX_BYTES`.
    pub(super) fn declare_variables(
        &mut self,
        declarations: &[ast::Declaration],
    ) -> Vec<VariableId> {
        // hole: Check each declaration's type, declare its names, and give their ids in order.
        let (mut variables, mut bytes) = (Vec::new(), 0);
        for declaration in declarations {
            let mut ty = self.check_type(&declaration.ty);
            if ty.dimensions().any(|length| length.is_none()) {
                let message = "only a parameter can be an open array";
                self.error(
                    codes::OPEN_ARRAY,
                    declaration.ty.span,
                    message,
                    "give every dimension a size",
                );
                ty = Type::Error;
            }
            let fitted = bytes <= MAX_BYTES;
            bytes += ty.bytes() * declaration.names.len() as u64;
            if fitted && bytes > MAX_BYTES {
                let message =
                    format!("the variables of this scope take more than {} MiB", MAX_BYTES >> 20);
                self.error(
                    codes::ARRAY_SIZE,
                    declaration.ty.span,
                    message,
                    "make the arrays smaller",
                );
            }
            variables.extend(
                declaration.names.iter().map(|name| self.declare_variable(name, ty.clone())),
            );
        }
        variables
        // end hole
    }

    /// Adds a variable to the program's table and to the current scope.
    fn declare_variable(&mut self, name: &Name, ty: Type) -> VariableId {
        let id = VariableId::new(self.variables.len());
        self.variables.push(typed::Variable { name: name.clone(), ty });
        self.declare(name, Meaning::Variable(id));
        id
    }

    /// `base[n][]...`: each size is at least 1, and the whole within `MAX_RANK` and `MAX_BYTES`.
    fn check_type(&mut self, written: &ast::Type) -> Type {
        // hole: Turn the written type into a `Type`. The last dimension is the innermost.
        let base = match written.base {
            ast::Scalar::Boolean => Type::Boolean,
            ast::Scalar::Char => Type::Char,
            ast::Scalar::Integer => Type::Integer,
        };
        let bytes = written
            .dimensions
            .iter()
            .flatten()
            .fold(base.bytes(), |bytes, &size| bytes.saturating_mul(size));
        let (message, hint) = if bytes == 0 {
            ("an array cannot be empty".to_owned(), "give each dimension a size of at least 1")
        } else if bytes > MAX_BYTES {
            (format!("this array takes more than {} MiB", MAX_BYTES >> 20), "make it smaller")
        } else if written.dimensions.len() > MAX_RANK {
            (format!("this array has more than {MAX_RANK} dimensions"), "use fewer")
        } else {
            let lengths = written.dimensions.iter().map(|size| size.map(|size| size as u32));
            return lengths.rev().fold(base, |element, length| Type::array(length, element));
        };
        self.error(codes::ARRAY_SIZE, written.span, message, hint);
        Type::Error
        // end hole
    }

    /// A subroutine is in scope from its own heading on, so it can call itself.
    /// Its parameters and locals share one scope, and its result is a scalar.
    pub(super) fn check_subroutine(&mut self, subroutine: &ast::Subroutine) {
        // hole: Declare the subroutine, check it in a scope of its own, and add it to `self.subroutines`.
        let id = SubroutineId::new(self.subroutines.len());
        self.declare(&subroutine.name, Meaning::Callee(Callee::Subroutine(id)));
        self.scopes.enter();
        let mut parameters = Vec::new();
        for declaration in &subroutine.parameters {
            let ty = self.check_type(&declaration.ty);
            parameters.extend(
                declaration.names.iter().map(|name| self.declare_variable(name, ty.clone())),
            );
        }
        let result = subroutine.result.as_ref().map(|written| self.check_result_type(written));
        let locals = self.declare_variables(&subroutine.variables);

        // A recursive call needs the heading in the table before the body is done.
        let name = subroutine.name.clone();
        self.subroutines.push(typed::Subroutine {
            name,
            parameters,
            result: result.clone(),
            locals,
            body: Vec::new(),
        });
        self.result = result;
        self.subroutines[id.index()].body = self.check_block(&subroutine.body);
        if self.result.take().is_some() && !always_returns(&subroutine.body) {
            let message = format!("`{}` can end without returning a value", subroutine.name.text);
            let warning =
                Diagnostic::warning(codes::MISSING_RETURN, subroutine.closing_name.span, message);
            self.diagnostics.report(warning.hint("if it gets here, its result is zero"));
        }
        self.scopes.leave();
        self.check_closing_name(&subroutine.name, &subroutine.closing_name);
        // end hole
    }

    // solution
    fn check_result_type(&mut self, written: &ast::Type) -> Type {
        if written.dimensions.is_empty() {
            return self.check_type(written);
        }
        let hint = "pass the array as a parameter and fill it there";
        self.error(codes::ARRAY_RESULT, written.span, "a function cannot return an array", hint);
        Type::Error
    }
    // end solution

    /// `end name`: the name is the one that the module or subroutine opened with.
    pub(super) fn check_closing_name(&mut self, opening: &Name, closing: &Name) {
        if closing.text != opening.text {
            let message = format!("`{}` is closed with the name `{}`", opening.text, closing.text);
            self.error(
                codes::CLOSING_NAME,
                closing.span,
                message,
                format!("write `{}` here", opening.text),
            );
        }
    }
}

// solution
/// Whether no path leads through `statements` to their end.
fn always_returns(statements: &[ast::Stmt]) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        ast::StmtKind::Return(_) => true,
        ast::StmtKind::If { then_body, else_body, .. } => {
            always_returns(then_body) && always_returns(else_body)
        }
        ast::StmtKind::While { condition, .. } => {
            matches!(condition.kind, ast::ExprKind::Boolean(true))
        }
        ast::StmtKind::Assign { .. } | ast::StmtKind::Call(_) => false,
    })
}
// end solution
