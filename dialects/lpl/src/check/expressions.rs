//! Expressions, places and calls.

// solution
use framework_syntax::count;

// end solution
use super::Checker;
use crate::ast::{self, BinaryOp};
use crate::codes;
use crate::typed::{self, Expr, ExprKind, Type};

impl Checker<'_> {
    /// Checks an expression that must fit `wanted`. A message calls it by its `role`.
    pub(super) fn expect(&mut self, expr: &ast::Expr, wanted: Type, role: &str) -> Expr {
        let checked = self.check_expr(expr);
        self.require(&checked, wanted, role);
        checked
    }

    /// Reports `expr` unless its type fits `wanted`.
    fn require(&mut self, expr: &Expr, wanted: Type, role: &str) {
        if fits(expr.ty, wanted) {
            return;
        }
        let hint = match (expr.ty, wanted) {
            (Type::Null, _) => "`null` stands for an array; the empty `int` is 0",
            (Type::Integer, _) => "make an array with `new`, or write `null`",
            (_, Type::Integer) => "index it to get an element, or take its `.length`",
            _ => "both must have the same number of `[]`",
        };
        let message = format!("this {role} is {}, not {}", described(expr.ty), described(wanted));
        self.error(codes::TYPE_MISMATCH, expr.span, message, hint);
    }

    /// Checks any expression and finds its type.
    fn check_expr(&mut self, expr: &ast::Expr) -> Expr {
        let checked = match &expr.kind {
            ast::ExprKind::Number(number) => {
                self.check_number(number).map(|value| (ExprKind::Integer(value), Type::Integer))
            }
            ast::ExprKind::Null => Some((ExprKind::Null, Type::Null)),
            ast::ExprKind::Place(place) => {
                self.check_place(place).map(|(place, ty)| (ExprKind::Place(place), ty))
            }
            ast::ExprKind::Length(array) => self.check_length(array),
            ast::ExprKind::Call(call) => self.check_function_call(call),
            ast::ExprKind::New { length, rank } => Some(self.check_new(length, *rank)),
            ast::ExprKind::Not(operand) => {
                let operand = self.expect(operand, Type::Integer, "operand");
                Some((ExprKind::Not(Box::new(operand)), Type::Integer))
            }
            ast::ExprKind::Binary { op, left, right } => self.check_binary(*op, left, right),
        };
        let (kind, ty) = checked.unwrap_or((ExprKind::Error, Type::Error));
        Expr { kind, ty, span: expr.span }
    }

    /// A literal, with its sign, fits 32 bits. Gives its value, or `None` after an error.
    pub(super) fn check_number(&mut self, number: &ast::Number) -> Option<i32> {
        // hole: Check an integer literal.
        let magnitude = i128::from(number.magnitude);
        let signed = if number.sign == ast::Sign::Minus { -magnitude } else { magnitude };
        let value = i32::try_from(signed).ok();
        if value.is_none() {
            let hint = format!("an int goes from {} to {}", i32::MIN, i32::MAX);
            self.error(codes::INTEGER_RANGE, number.span, "this number does not fit an int", hint);
        }
        value
        // end hole
    }

    /// Every binary operator, even `==`, takes two of type `int` and gives one.
    fn check_binary(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> Option<(ExprKind, Type)> {
        // hole: Check a binary operator.
        let (left, right) = (Box::new(self.check_expr(left)), Box::new(self.check_expr(right)));
        // One error is enough for an operator, and its result causes no more.
        let wrong = [&left, &right].into_iter().find(|operand| !fits(operand.ty, Type::Integer));
        match wrong {
            None => return Some((ExprKind::Binary { op, left, right }, Type::Integer)),
            Some(wrong) if op == BinaryOp::Equal => {
                let message = format!("this operand is {}, not an int", described(wrong.ty));
                let hint = "arrays cannot be compared, not even with `null`";
                self.error(codes::TYPE_MISMATCH, wrong.span, message, hint);
            }
            Some(wrong) => self.require(wrong, Type::Integer, "operand"),
        }
        None
        // end hole
    }

    /// `new int[length][]`: the length is an `int`.
    fn check_new(&mut self, length: &ast::Expr, rank: u32) -> (ExprKind, Type) {
        // hole: Check the creation of an array, and find its type.
        let length = self.expect(length, Type::Integer, "length");
        (ExprKind::New(Box::new(length)), Type::of_rank(rank))
        // end hole
    }

    /// `array.length`: the place is an array.
    fn check_length(&mut self, array: &ast::Place) -> Option<(ExprKind, Type)> {
        // hole: Check `.length`.
        let (place, ty) = self.check_place(array)?;
        if ty == Type::Integer {
            let hint = "only an array has one";
            self.error(codes::NOT_AN_ARRAY, array.span, "this is an int, and has no length", hint);
        }
        Some((ExprKind::Length(place), Type::Integer))
        // end hole
    }

    /// `name[i][j]`: the name is a variable of at least that rank, and each index is
    /// an `int`. Gives the place and its type, or `None` after an error.
    pub(super) fn check_place(&mut self, place: &ast::Place) -> Option<(typed::Place, Type)> {
        // hole: Resolve the name, check the indices, and take one `[]` off the type for each.
        let variable = self.resolve_variable(&place.name);
        let indices: Vec<Expr> =
            place.indices.iter().map(|index| self.expect(index, Type::Integer, "index")).collect();
        let variable = variable?;
        let declared = self.variables[variable.index()].ty;
        let Some(rank) = declared.rank().checked_sub(indices.len() as u32) else {
            let message =
                format!("`{}` is an {declared}, and has too many indices", place.name.text);
            let hint = "a variable takes one index for each `[]` of its type";
            self.error(codes::NOT_AN_ARRAY, place.span, message, hint);
            return None;
        };
        Some((typed::Place { variable, indices, span: place.span }, Type::of_rank(rank)))
        // end hole
    }

    /// A call in an expression calls a function.
    fn check_function_call(&mut self, call: &ast::Call) -> Option<(ExprKind, Type)> {
        // hole: Check the call, and that it has a result.
        let checked = self.check_call(call)?;
        let Some(result) = self.subroutines[checked.callee.index()].result else {
            let message = format!("`{}` is a procedure, and has no value", call.name.text);
            self.error(codes::NO_VALUE, call.span, message, "call it as a statement of its own");
            return None;
        };
        Some((ExprKind::Call(checked), result))
        // end hole
    }

    /// `name(arguments)`: the name is a method, and each argument fits its parameter.
    /// Gives the call, or `None` after an error.
    pub(super) fn check_call(&mut self, call: &ast::Call) -> Option<typed::Call> {
        // hole: Resolve the name, and check the number and types of the arguments.
        let callee = self.resolve_callee(&call.name);
        let arguments: Vec<Expr> =
            call.arguments.iter().map(|argument| self.check_expr(argument)).collect();
        let callee = callee?;
        let parameters = &self.subroutines[callee.index()].parameters;
        if arguments.len() != parameters.len() {
            let wanted = count(parameters.len(), "argument");
            let message = format!("`{}` takes {wanted}, not {}", call.name.text, arguments.len());
            self.error(codes::ARGUMENT_COUNT, call.span, message, "give one for each parameter");
            return None;
        }
        for (argument, parameter) in arguments.iter().zip(parameters.clone()) {
            self.require(argument, self.variables[parameter.index()].ty, "argument");
        }
        Some(typed::Call { callee, arguments, span: call.span })
        // end hole
    }
}

/// Whether a value of type `given` can stand where a `wanted` is asked for. `Error` fits both ways.
fn fits(given: Type, wanted: Type) -> bool {
    // hole: Compare the two types. Remember `null`.
    match (given, wanted) {
        (Type::Error, _) | (_, Type::Error) | (Type::Null, Type::Array { .. }) => true,
        _ => given == wanted,
    }
    // end hole
}

/// `an int[]` or `null`.
fn described(ty: Type) -> String {
    if ty == Type::Null { ty.to_string() } else { format!("an {ty}") }
}
