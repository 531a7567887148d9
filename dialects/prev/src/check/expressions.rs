//! Operators, calls, casts and control flow.

use framework_syntax::{Name, Span, count};

use super::{Checked, Checker, Meaning};
use crate::ast::{self, BinaryOp, UnaryOp};
use crate::codes;
use crate::typed::{Expr, ExprKind, Type, TypeId};

impl Checker<'_> {
    /// Checks an expression that must fit `wanted`. A message calls it by its `role`.
    pub(super) fn expect(&mut self, expr: &ast::Expr, wanted: TypeId, role: &str) -> Expr {
        let checked = self.check_expr(expr);
        self.require(&checked, wanted, role);
        checked
    }

    /// Reports `expr` unless its type fits `wanted`. Says whether it does.
    fn require(&mut self, expr: &Expr, wanted: TypeId, role: &str) -> bool {
        if self.fits(expr.ty, wanted) {
            return true;
        }
        let expr = giver_of_value(expr);
        let hint = match (&self.types[expr.ty], &self.types[wanted]) {
            (Type::Void, _) => {
                "an `if`, a loop and an assignment have no value; set a variable and end with it"
                    .into()
            }
            (_, Type::Void) => "end with `none`, as in `(..., none)`".into(),
            (Type::Integer, Type::Boolean) => {
                let text = Some(self.source.slice(expr.span)).filter(|text| text.len() <= 20);
                format!(
                    "compare it with something, as in `{} != 0`",
                    text.unwrap_or("n").replace('\n', " ")
                )
            }
            (Type::Pointer(_), Type::Pointer(_)) => {
                "only `ptr void` stands for another pointer".into()
            }
            (Type::Pointer(_), _) => "follow the pointer with `^`".into(),
            (_, Type::Pointer(_)) => {
                "`@` gives a pointer to a place, and `null` points nowhere".into()
            }
            _ => "PREV converts no type to another".into(),
        };
        let wanted = format!("`{}`", self.types.describe(wanted));
        self.unfit(codes::TYPE_MISMATCH, expr, role, &wanted, &hint);
        false
    }

    /// Two types fit each other if they are equal, or are pointers of which one is `ptr void`.
    fn fits(&mut self, given: TypeId, wanted: TypeId) -> bool {
        // hole: Compare the two types.
        match (&self.types[given], &self.types[wanted]) {
            (Type::Pointer(a), Type::Pointer(b)) if [a, b].contains(&&Type::VOID) => true,
            _ => self.types.equal(given, wanted),
        }
        // end hole
    }

    /// Checks any expression and finds its type.
    pub(super) fn check_expr(&mut self, expr: &ast::Expr) -> Expr {
        use ast::ExprKind as Written;
        let checked = match &expr.kind {
            Written::Number(value) => self.check_number(i128::from(*value), expr.span),
            Written::Boolean(value) => Some((ExprKind::Boolean(*value), Type::BOOLEAN)),
            Written::Char(value) => Some((ExprKind::Char(*value), Type::CHAR)),
            Written::String(text) => Some((ExprKind::String(text.clone()), Type::STRING)),
            Written::Null => Some((ExprKind::Null, self.types.add(Type::Pointer(Type::VOID)))),
            Written::None => Some((ExprKind::None, Type::VOID)),
            Written::Variable(name) => {
                self.check_name(name).map(|(id, ty)| (ExprKind::Variable(id), ty))
            }
            Written::Call { name, arguments } => self.check_call(name, arguments, expr.span),
            Written::Index { array, index } => self.check_index(array, index),
            Written::Field { record, name } => self.check_field(record, name),
            Written::Dereference(pointer) => self.check_dereference(pointer),
            Written::Address(place) => self.check_address(place),
            Written::Cast { ty, operand } => self.check_cast(ty, operand),
            Written::Unary { op, operand } => self.check_unary(*op, operand, expr.span),
            Written::Binary { op, left, right } => {
                let (left, right) = (self.check_expr(left), self.check_expr(right));
                self.check_binary(*op, left, right)
            }
            Written::Assign { target, value } => self.check_assignment(target, value),
            Written::Sequence(exprs) => self.check_sequence(exprs),
            Written::If { condition, then_body, else_body } => {
                self.check_if(condition, then_body, else_body.as_deref())
            }
            Written::For { variable, first, last, body } => {
                self.check_for(variable, first, last, body)
            }
            Written::While { condition, body } => self.check_while(condition, body),
            Written::Where { body, definitions } => self.check_where(body, definitions),
        };
        let (kind, ty) = checked.unwrap_or((ExprKind::Error, TypeId::ERROR));
        Expr { kind, ty, span: expr.span }
    }

    fn check_number(&mut self, value: i128, span: Span) -> Checked {
        Some((ExprKind::Integer(self.check_integer(value, span)?), Type::INTEGER))
    }

    /// `while c: body end` is `void`. The condition is boolean, and the body has any type.
    fn check_while(&mut self, condition: &ast::Expr, body: &ast::Expr) -> Checked {
        let condition = Box::new(self.expect(condition, Type::BOOLEAN, "condition"));
        let body = Box::new(self.check_expr(body));
        Some((ExprKind::While { condition, body }, Type::VOID))
    }

    /// `if c then ... else ... end` is `void`. The condition is boolean, and the branches have any types.
    fn check_if(
        &mut self,
        condition: &ast::Expr,
        then_body: &ast::Expr,
        else_body: Option<&ast::Expr>,
    ) -> Checked {
        // hole: Check an `if`. `check_while` shows how.
        let condition = Box::new(self.expect(condition, Type::BOOLEAN, "condition"));
        let then_body = Box::new(self.check_expr(then_body));
        let else_body = else_body.map(|body| Box::new(self.check_expr(body)));
        Some((ExprKind::If { condition, then_body, else_body }, Type::VOID))
        // end hole
    }

    /// `for i = first, last: body end` is `void`. `i` is declared already, and it and the bounds are integers.
    fn check_for(
        &mut self,
        name: &Name,
        first: &ast::Expr,
        last: &ast::Expr,
        body: &ast::Expr,
    ) -> Checked {
        // hole: Check a `for`.
        let variable = self.check_name(name).map(|(id, ty)| {
            let counter = Expr { kind: ExprKind::Variable(id), ty, span: name.span };
            self.require(&counter, Type::INTEGER, "variable");
            id
        });
        let [first, last] =
            [first, last].map(|bound| Box::new(self.expect(bound, Type::INTEGER, "bound")));
        let body = Box::new(self.check_expr(body));
        Some((ExprKind::For { variable: variable?, first, last, body }, Type::VOID))
        // end hole
    }

    /// `(a, b, ...)` has the type of the last.
    fn check_sequence(&mut self, exprs: &[ast::Expr]) -> Checked {
        // hole: Check a sequence.
        let exprs: Vec<Expr> = exprs.iter().map(|expr| self.check_expr(expr)).collect();
        let ty = exprs.last()?.ty;
        Some((ExprKind::Sequence(exprs), ty))
        // end hole
    }

    /// `!` takes a boolean and a sign takes an integer. `typed.rs` says what becomes of signs.
    fn check_unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Checked {
        // hole: Check `!`, `+` and `-`.
        if let (UnaryOp::Minus, ast::ExprKind::Number(value)) = (op, &operand.kind) {
            return self.check_number(-i128::from(*value), span);
        }
        let ty = if op == UnaryOp::Not { Type::BOOLEAN } else { Type::INTEGER };
        let operand = self.expect(operand, ty, "operand");
        (operand.ty == ty).then(|| match op {
            UnaryOp::Not => (ExprKind::Not(Box::new(operand)), ty),
            UnaryOp::Minus => (ExprKind::Negate(Box::new(operand)), ty),
            UnaryOp::Plus => (operand.kind, ty),
        })
        // end hole
    }

    /// Arithmetic takes integers and logic takes booleans. A comparison takes two
    /// integers, booleans, characters or pointers whose types fit each other.
    fn check_binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Checked {
        // hole: Check a binary operator's operands, and find the type of its result.
        use BinaryOp::{Add, And, Div, Mul, Or, Rem, Sub};
        let (operands, result) = match (op, &self.types[left.ty]) {
            (Add | Sub | Mul | Div | Rem, _) => (Type::INTEGER, Type::INTEGER),
            (And | Or, _) => (Type::BOOLEAN, Type::BOOLEAN),
            (_, Type::Integer | Type::Boolean | Type::Char | Type::Pointer(_)) => {
                (left.ty, Type::BOOLEAN)
            }
            _ => {
                let hint = "integers, booleans, characters and pointers can be";
                self.unfit(
                    codes::TYPE_MISMATCH,
                    &left,
                    "operand",
                    "one that can be compared",
                    hint,
                );
                return None;
            }
        };
        // One error is enough for an operator, and its result causes no more.
        let is_sound = [&left, &right].iter().all(|operand| {
            self.require(operand, operands, "operand") && operand.ty != TypeId::ERROR
        });
        is_sound.then(|| {
            (ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, result)
        })
        // end hole
    }

    /// `[written] operand` makes any pointer of a `ptr void`.
    fn check_cast(&mut self, written: &ast::Type, operand: &ast::Expr) -> Checked {
        // hole: Check a cast.
        let (ty, operand) = (self.check_type(written), Box::new(self.check_expr(operand)));
        let hint = "the only cast is from `ptr void` to another pointer";
        if !matches!(self.types[ty], Type::Pointer(_) | Type::Error) {
            let message = format!("nothing can be cast to `{}`", self.types.describe(ty));
            self.error(codes::BAD_CAST, written.span, message, hint);
        } else if !matches!(self.types[operand.ty], Type::Pointer(Type::VOID | TypeId::ERROR)) {
            self.unfit(codes::BAD_CAST, &operand, "operand", "`ptr void`", hint);
        }
        Some((ExprKind::Cast(operand), ty))
        // end hole
    }

    /// `name(arguments)`: the name is a function, and each argument fits its parameter.
    fn check_call(&mut self, name: &Name, arguments: &[ast::Expr], span: Span) -> Checked {
        // hole: Resolve the name, and check the number and types of the arguments.
        let meaning = self.resolve(name);
        let arguments: Vec<Expr> = arguments.iter().map(|each| self.check_expr(each)).collect();
        let Meaning::Subroutine(callee) = meaning? else {
            self.misused(codes::NOT_CALLABLE, name, meaning?, "function");
            return None;
        };
        let parameters = &self.subroutines[callee.index()].parameters;
        if arguments.len() == parameters.len() {
            for (argument, parameter) in arguments.iter().zip(parameters.clone()) {
                self.require(argument, self.variables[parameter.index()].ty, "argument");
            }
        } else {
            let wanted = count(parameters.len(), "argument");
            let message = format!("`{}` takes {wanted}, not {}", name.text, arguments.len());
            self.error(codes::ARGUMENT_COUNT, span, message, "give one for each parameter");
        }
        Some((ExprKind::Call { callee, arguments }, self.subroutines[callee.index()].result))
        // end hole
    }
}

/// The part of a sequence or `where` that its value comes from, which is where a message points.
fn giver_of_value(expr: &Expr) -> &Expr {
    match expr.kind {
        ExprKind::Sequence(_) | ExprKind::Where(_) => {
            expr.operands().last().map_or(expr, giver_of_value)
        }
        _ => expr,
    }
}
