//! Expressions, places and calls.

use framework_syntax::{Span, count};

use super::{Checker, Meaning};
use crate::ast::{self, BinaryOp, UnaryOp};
use crate::codes;
use crate::typed::{self, Callee, Expr, ExprKind, Predefined, Type};

impl Checker<'_> {
    /// Checks an expression that must fit `wanted`. A message calls it by its `role`.
    pub(super) fn expect(&mut self, expr: &ast::Expr, wanted: &Type, role: &str) -> Expr {
        let checked = self.check_expr(expr);
        self.require(&checked, wanted, role);
        checked
    }

    /// Reports `expr` unless its type fits `wanted`.
    fn require(&mut self, expr: &Expr, wanted: &Type, role: &str) {
        if !fits(&expr.ty, wanted) {
            let message =
                format!("this {role} is {}, not {}", described(&expr.ty), described(wanted));
            self.error(codes::TYPE_MISMATCH, expr.span, message, self.mismatch_hint(expr, wanted));
        }
    }

    fn mismatch_hint(&self, expr: &Expr, wanted: &Type) -> String {
        let text = Some(self.source.slice(expr.span))
            .filter(|text| text.len() <= 20 && !text.contains('\n'));
        match (&expr.ty, wanted) {
            (Type::Integer, Type::Boolean) => {
                format!("compare it with something, as in `{} # 0`", text.unwrap_or("n"))
            }
            (_, Type::Char) if matches!(expr.kind, ExprKind::String(_)) => {
                "a character has single quotes".to_owned()
            }
            (Type::Array { .. }, Type::Array { .. }) => {
                "the base type, the rank and each given size must agree".to_owned()
            }
            (Type::Array { .. }, _) => "index it to get an element".to_owned(),
            _ => "SnuPL/1 converts no type to another".to_owned(),
        }
    }

    /// Checks any expression and finds its type.
    pub(super) fn check_expr(&mut self, expr: &ast::Expr) -> Expr {
        let checked = match &expr.kind {
            ast::ExprKind::Boolean(value) => Some((ExprKind::Boolean(*value), Type::Boolean)),
            ast::ExprKind::Char(value) => Some((ExprKind::Char(*value), Type::Char)),
            ast::ExprKind::Number(value) => self.check_integer(i128::from(*value), expr.span),
            ast::ExprKind::String(text) => Some(check_string(self.source.bytes_of(text))),
            ast::ExprKind::Place(place) => {
                self.check_place(place).map(|(place, ty)| (ExprKind::Place(place), ty))
            }
            ast::ExprKind::Call(call) => self.check_function_call(call),
            ast::ExprKind::Group(inner) => return self.check_expr(inner),
            ast::ExprKind::Unary { op, operand } => Some(self.check_unary(*op, operand)),
            ast::ExprKind::Binary { op, left, right } => {
                let (left, right) = (self.check_expr(left), self.check_expr(right));
                Some(self.check_binary(*op, left, right))
            }
        };
        typed_or_error(checked, expr.span)
    }

    /// A literal, with its sign, fits 32 bits.
    fn check_integer(&mut self, value: i128, span: Span) -> Option<(ExprKind, Type)> {
        // hole: Check an integer literal.
        let Ok(value) = i32::try_from(value) else {
            let hint = format!("integers go from {} to {}", i32::MIN, i32::MAX);
            self.error(codes::INTEGER_RANGE, span, "this number does not fit an integer", hint);
            return None;
        };
        Some((ExprKind::Integer(value), Type::Integer))
        // end hole
    }

    /// `!` takes a boolean and a sign takes an integer. `typed.rs` says what becomes of signs.
    fn check_unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> (ExprKind, Type) {
        // hole: Check `!`, `+` and `-`.
        let ty = if op == UnaryOp::Not { Type::Boolean } else { Type::Integer };
        let folds = op == UnaryOp::Minus && starts_with_number(operand);
        let operand = if folds {
            self.check_with_first_number_negated(operand)
        } else {
            self.check_expr(operand)
        };
        self.require(&operand, &ty, "operand");
        let ty = if operand.ty == ty { ty } else { Type::Error };
        match op {
            UnaryOp::Not => (ExprKind::Not(Box::new(operand)), ty),
            UnaryOp::Minus if !folds => (ExprKind::Negate(Box::new(operand)), ty),
            UnaryOp::Minus | UnaryOp::Plus => (operand.kind, ty),
        }
        // end hole
    }

    // solution
    /// Checks a term that starts with a number as if that number were negative.
    fn check_with_first_number_negated(&mut self, term: &ast::Expr) -> Expr {
        let checked = match &term.kind {
            ast::ExprKind::Number(value) => self.check_integer(-i128::from(*value), term.span),
            ast::ExprKind::Binary { op, left, right } => {
                let (left, right) =
                    (self.check_with_first_number_negated(left), self.check_expr(right));
                Some(self.check_binary(*op, left, right))
            }
            _ => return self.check_expr(term),
        };
        typed_or_error(checked, term.span)
    }
    // end solution

    /// Arithmetic takes integers and logic takes booleans. `=` and `#` take two
    /// scalars of one type, and the orderings two integers or two characters.
    fn check_binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> (ExprKind, Type) {
        // hole: Check a binary operator's operands, and find the type of its result.
        let (operands, result) = match (op, &left.ty) {
            (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div, _) => {
                (Type::Integer, Type::Integer)
            }
            (BinaryOp::And | BinaryOp::Or, _) => (Type::Boolean, Type::Boolean),
            (BinaryOp::Equal | BinaryOp::NotEqual, Type::Boolean)
            | (_, Type::Char | Type::Error) => (left.ty.clone(), Type::Boolean),
            _ => (Type::Integer, Type::Boolean),
        };
        // One error is enough for an operator, and its result causes no more.
        let wrong = [&left, &right].into_iter().find(|operand| !fits(&operand.ty, &operands));
        if let Some(operand) = wrong {
            self.require(operand, &operands, "operand");
        }
        let is_sound = wrong.is_none() && left.ty != Type::Error && right.ty != Type::Error;
        let ty = if is_sound { result } else { Type::Error };
        (ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, ty)
        // end hole
    }

    /// `name[i][j]`: the name is a variable with at least so many dimensions, and
    /// each index is an integer. Gives the place and its type, or `None` after an error.
    pub(super) fn check_place(&mut self, place: &ast::Place) -> Option<(typed::Place, Type)> {
        // hole: Resolve the name, check the indices, and take one dimension off the type for each.
        let meaning = self.resolve(&place.name);
        let indices =
            place.indices.iter().map(|index| self.expect(index, &Type::Integer, "index")).collect();
        let name = &place.name.text;
        let variable = match meaning {
            Meaning::Variable(variable) => variable,
            Meaning::Unknown => return None,
            Meaning::Callee(_) => {
                let hint =
                    format!("call it as `{name}(...)`; a function gives its result with `return`");
                self.error(
                    codes::NOT_A_VARIABLE,
                    place.name.span,
                    format!("`{name}` is a subroutine"),
                    hint,
                );
                return None;
            }
        };
        let declared = &self.variables[variable.index()].ty;
        let indexed = place.indices.iter().try_fold(declared, |ty, _| match ty {
            Type::Array { element, .. } => Some(&**element),
            Type::Error => Some(ty),
            _ => None,
        });
        let Some(ty) = indexed.cloned() else {
            let message = format!("`{name}` is {}, and has too many indices", described(declared));
            let hint = format!("it has {}", count(declared.dimensions().count(), "dimension"));
            self.error(codes::NOT_AN_ARRAY, place.span, message, hint);
            return None;
        };
        Some((typed::Place { variable, indices, span: place.span }, ty))
        // end hole
    }

    /// A call in an expression calls something that has a result.
    fn check_function_call(&mut self, call: &ast::Call) -> Option<(ExprKind, Type)> {
        // hole: Check the call, and that it has a result.
        let (checked, result) = self.check_call(call)?;
        if result.is_none() {
            let message = format!("`{}` is a procedure, and has no value", call.name.text);
            self.error(codes::NO_VALUE, call.span, message, "call it as a statement of its own");
        }
        Some((ExprKind::Call(checked), result?))
        // end hole
    }

    /// `name(arguments)`: the name is a subroutine, and each argument fits its
    /// parameter. Gives the call and its result type, or `None` after an error.
    pub(super) fn check_call(&mut self, call: &ast::Call) -> Option<(typed::Call, Option<Type>)> {
        // hole: Resolve the name, and check the number and types of the arguments.
        let meaning = self.resolve(&call.name);
        let arguments: Vec<Expr> =
            call.arguments.iter().map(|argument| self.check_expr(argument)).collect();
        let name = &call.name.text;
        let callee = match meaning {
            Meaning::Callee(callee) => callee,
            Meaning::Unknown => return None,
            Meaning::Variable(_) => {
                let message = format!("`{name}` is a variable, and cannot be called");
                self.error(
                    codes::NOT_CALLABLE,
                    call.name.span,
                    message,
                    "an array is indexed with `[...]`",
                );
                return None;
            }
        };
        let (parameters, result) = self.signature(callee);
        if arguments.len() != parameters.len() {
            let message = format!(
                "`{name}` takes {}, not {}",
                count(parameters.len(), "argument"),
                arguments.len()
            );
            let hint = match callee {
                Callee::Predefined(Predefined::WriteLn) => {
                    "write the text with `WriteStr`, and then call `WriteLn()`"
                }
                _ => "give one for each parameter",
            };
            self.error(codes::ARGUMENT_COUNT, call.span, message, hint);
            return None;
        }
        for (argument, parameter) in arguments.iter().zip(parameters) {
            match parameter {
                Parameter::Of(ty) => self.require(argument, &ty, "argument"),
                Parameter::AnyArray if argument.ty.is_array() || argument.ty == Type::Error => {}
                Parameter::AnyArray => {
                    let message =
                        format!("this argument is {}, not an array", described(&argument.ty));
                    self.error(
                        codes::TYPE_MISMATCH,
                        argument.span,
                        message,
                        format!("`{name}` asks about an array"),
                    );
                }
            }
        }
        Some((typed::Call { callee, arguments, span: call.span }, result))
        // end hole
    }

    // solution
    fn signature(&self, callee: Callee) -> (Vec<Parameter>, Option<Type>) {
        use Parameter::{AnyArray, Of};
        match callee {
            Callee::Predefined(Predefined::Dim) => {
                (vec![AnyArray, Of(Type::Integer)], Some(Type::Integer))
            }
            Callee::Predefined(Predefined::Dofs) => (vec![AnyArray], Some(Type::Integer)),
            Callee::Predefined(Predefined::ReadInt) => (vec![], Some(Type::Integer)),
            Callee::Predefined(Predefined::WriteInt) => (vec![Of(Type::Integer)], None),
            Callee::Predefined(Predefined::WriteChar) => (vec![Of(Type::Char)], None),
            Callee::Predefined(Predefined::WriteStr) => {
                (vec![Of(Type::array(None, Type::Char))], None)
            }
            Callee::Predefined(Predefined::WriteLn) => (vec![], None),
            Callee::Subroutine(id) => {
                let subroutine = &self.subroutines[id.index()];
                let parameters = subroutine
                    .parameters
                    .iter()
                    .map(|id| Of(self.variables[id.index()].ty.clone()));
                (parameters.collect(), subroutine.result.clone())
            }
        }
    }
    // end solution
}

/// Whether a value of type `given` can stand where a `wanted` is asked for. An open
/// dimension takes any length, but a fixed one takes no open one. `Error` fits both ways.
fn fits(given: &Type, wanted: &Type) -> bool {
    // hole: Compare the two types.
    match (given, wanted) {
        (Type::Error, _) | (_, Type::Error) => true,
        (
            Type::Array { length, element },
            Type::Array { length: wanted_length, element: wanted_element },
        ) => (wanted_length.is_none() || length == wanted_length) && fits(element, wanted_element),
        _ => given == wanted,
    }
    // end hole
}

/// A string is an array of its bytes and a final zero.
fn check_string(bytes: Vec<u8>) -> (ExprKind, Type) {
    // hole: Give a string literal its type.
    let ty = Type::array(Some(bytes.len() as u32 + 1), Type::Char);
    (ExprKind::String(bytes), ty)
    // end hole
}

fn typed_or_error(checked: Option<(ExprKind, Type)>, span: Span) -> Expr {
    let (kind, ty) = checked.unwrap_or((ExprKind::Error, Type::Error));
    Expr { kind, ty, span }
}

/// `an integer` or `a char[4]`.
fn described(ty: &Type) -> String {
    format!("{} {ty}", if *ty.base() == Type::Integer { "an" } else { "a" })
}

// solution
/// What a subroutine takes. No type that a program can write says "any array".
enum Parameter {
    Of(Type),
    AnyArray,
}

fn starts_with_number(term: &ast::Expr) -> bool {
    match &term.kind {
        ast::ExprKind::Number(_) => true,
        ast::ExprKind::Binary { left, .. } => starts_with_number(left),
        _ => false,
    }
}
// end solution
