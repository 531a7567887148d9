//! Expressions, places and calls. A rule gives `None` after an error.

use framework_syntax::{Code, Name, Span, closest, count};

use super::{Checker, Meaning};
use crate::ast::{self, BinaryOp, UnaryOp};
use crate::codes;
use crate::typed::{self, Expr, ExprKind, Type, TypeId};

type Checked = Option<(ExprKind, TypeId)>;

impl Checker<'_> {
    /// Checks any expression and finds its type.
    pub(super) fn check_expr(&mut self, expr: &ast::Expr) -> Expr {
        let checked = match &expr.kind {
            ast::ExprKind::Boolean(value) => Some((ExprKind::Boolean(*value), Type::BOOLEAN)),
            ast::ExprKind::Null => Some((ExprKind::Null, Type::NULL)),
            ast::ExprKind::String(text) => {
                self.check_length(text, "string", expr.span);
                Some((ExprKind::String(text.clone()), Type::STRING))
            }
            ast::ExprKind::Float(text) => self.check_float(text, expr.span),
            ast::ExprKind::Number(value) => self.check_integer(*value, expr.span),
            ast::ExprKind::Variable(name) => self.check_name(name),
            ast::ExprKind::Index { array, index } => self.check_index(array, index),
            ast::ExprKind::Field { record, name } => self.check_field(record, name),
            ast::ExprKind::Project { tuple, position } => self.check_projection(tuple, *position),
            ast::ExprKind::Call(call) => self.check_function_call(call),
            ast::ExprKind::Record(fields) => self.check_record(fields),
            ast::ExprKind::Tuple(components) => self.check_tuple(components),
            ast::ExprKind::Array(elements) => self.check_array(elements),
            ast::ExprKind::Repeat { length, value } => self.check_repeat(length, value),
            ast::ExprKind::Unary { op, operand } => self.check_unary(*op, operand),
            ast::ExprKind::Binary { op, left, right } => {
                let (left, right) = (self.check_expr(left), self.check_expr(right));
                self.check_binary(*op, left, right)
            }
        };
        let (kind, ty) = checked.unwrap_or((ExprKind::Error, TypeId::ERROR));
        Expr { kind, ty, span: expr.span }
    }

    /// A float is the nearest double, and its text is not too long.
    fn check_float(&mut self, text: &str, span: Span) -> Checked {
        // hole: Check a float literal.
        self.check_length(text, "float", span);
        Some((ExprKind::Float(text.parse().unwrap_or_default()), Type::FLOAT))
        // end hole
    }

    /// A literal, without any sign, fits 32 bits.
    fn check_integer(&mut self, value: u64, span: Span) -> Checked {
        // hole: Check an integer literal.
        let Ok(value) = i32::try_from(value) else {
            let hint = format!("the largest is {}; with a dot after it, it is a float", i32::MAX);
            self.error(codes::INTEGER_RANGE, span, "this number does not fit an int", hint);
            return None;
        };
        Some((ExprKind::Integer(value), Type::INTEGER))
        // end hole
    }

    /// A name alone is a variable.
    fn check_name(&mut self, name: &Name) -> Checked {
        // hole: Resolve the name, and find the variable's type.
        let meaning = self.resolve(name)?;
        let Meaning::Variable(id) = meaning else {
            self.misused(codes::NOT_A_VARIABLE, name, meaning, "variable");
            return None;
        };
        Some((ExprKind::Variable(id), self.variables[id.index()].ty))
        // end hole
    }

    /// Reports that `object` is not the `wanted` kind of object, unless it has an error already.
    fn wrong_object(&mut self, code: Code, object: &Expr, wanted: &str) -> Checked {
        let hint = match self.types[object.ty] {
            Type::Error => return None,
            Type::Array(_) => "an array's elements are reached with `[index]`",
            Type::Record { .. } => "a record's fields are reached with `.name`",
            Type::Tuple(_) => "a tuple's components are reached with `#0`, `#1` and so on",
            Type::Null => "give the variable a record type where it is defined",
            _ => "it has no parts",
        };
        let message = format!("this is `{}`, not {wanted}", self.types.describe(object.ty));
        self.error(code, object.span, message, hint);
        None
    }

    /// `array[index]`: the index is an integer.
    fn check_index(&mut self, array: &ast::Expr, index: &ast::Expr) -> Checked {
        // hole: Check an array's element.
        let array = Box::new(self.check_expr(array));
        let index = Box::new(self.expect(index, Type::INTEGER, "index"));
        let Type::Array(element) = self.types[array.ty] else {
            return self.wrong_object(codes::NOT_AN_ARRAY, &array, "an array");
        };
        Some((ExprKind::Index { array, index }, element))
        // end hole
    }

    /// `record.name`: the record has that field.
    fn check_field(&mut self, record: &ast::Expr, name: &Name) -> Checked {
        // hole: Check a record's field. `self.fields` has its position.
        let object = Box::new(self.check_expr(record));
        let Type::Record { names, fields } = &self.types[object.ty] else {
            return self.wrong_object(codes::NOT_A_RECORD, &object, "a record");
        };
        if let Some(&position) = self.fields.get(&(object.ty, name.text.clone())) {
            return Some((ExprKind::Component { object, position }, fields[position as usize]));
        }
        let candidates = names.iter().take_while(|_| !self.diagnostics.is_flooded());
        let hint = match closest(&name.text, candidates.map(String::as_str)) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("its first field is `{}`", names.first()?),
        };
        let message = format!("`{}` has no field `{}`", self.types.describe(object.ty), name.text);
        self.error(codes::NO_SUCH_FIELD, name.span, message, hint);
        None
        // end hole
    }

    /// `tuple#position`: the tuple has that component, counting from 0.
    fn check_projection(&mut self, tuple: &ast::Expr, position: u64) -> Checked {
        // hole: Check a tuple's component.
        let object = Box::new(self.check_expr(tuple));
        let Type::Tuple(components) = &self.types[object.ty] else {
            return self.wrong_object(codes::NOT_A_TUPLE, &object, "a tuple");
        };
        if let Some(&ty) = usize::try_from(position).ok().and_then(|at| components.get(at)) {
            return Some((ExprKind::Component { object, position: position as u32 }, ty));
        }
        let message = format!("this tuple has only {}", count(components.len(), "component"));
        self.error(codes::NO_SUCH_FIELD, object.span, message, "the first is `#0`");
        None
        // end hole
    }

    /// `(a, b, ...)` has the types of its components.
    fn check_tuple(&mut self, components: &[ast::Expr]) -> Checked {
        let components: Vec<Expr> = components.iter().map(|part| self.check_expr(part)).collect();
        let ty = self.types.add(Type::Tuple(components.iter().map(|part| part.ty).collect()));
        Some((ExprKind::Tuple(components), ty))
    }

    /// `{ name = value, ... }` has the names and types of its fields.
    fn check_record(&mut self, fields: &[(Name, ast::Expr)]) -> Checked {
        // hole: Check a record's construction. `check_tuple` shows how, and `fill_record` helps.
        let values: Vec<Expr> = fields.iter().map(|(_, value)| self.check_expr(value)).collect();
        let ty = self.types.add(Type::Error);
        let types = values.iter().map(|value| value.ty).collect();
        self.fill_record(ty, fields.iter().map(|(name, _)| name), types);
        Some((ExprKind::Record(values), ty))
        // end hole
    }

    /// `[a, b, ...]`: every element fits the type of the first. But a later `float` takes
    /// over from `int`, and the first record from `()`.
    fn check_array(&mut self, elements: &[ast::Expr]) -> Checked {
        // hole: Check the elements, find their type, and make each fit it.
        let mut elements: Vec<Expr> = elements.iter().map(|each| self.check_expr(each)).collect();
        let element =
            elements.iter().map(|each| each.ty).reduce(|ty, next| self.wider(ty, next))?;
        let fits = elements.iter_mut().all(|each| self.convert(each, element, "element"));
        fits.then(|| (ExprKind::Array(elements), self.types.add(Type::Array(element))))
        // end hole
    }

    // solution
    /// `second` if `first` converts to it, and otherwise `first`.
    fn wider(&self, first: TypeId, second: TypeId) -> TypeId {
        let widens = (first, second) == (Type::INTEGER, Type::FLOAT);
        if widens || self.is_null_for(first, second) { second } else { first }
    }
    // end solution

    /// `array(length, value)`: the length is an integer, and the value gives the elements' type.
    fn check_repeat(&mut self, length: &ast::Expr, value: &ast::Expr) -> Checked {
        // hole: Check `array(length, value)`.
        let length = Box::new(self.expect(length, Type::INTEGER, "length"));
        let value = Box::new(self.check_expr(value));
        let ty = self.types.add(Type::Array(value.ty));
        Some((ExprKind::Repeat { length, value }, ty))
        // end hole
    }

    /// `not` takes a boolean and `-` takes a number.
    fn check_unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> Checked {
        // hole: Check `not` and `-`.
        let mut operand = Box::new(self.check_expr(operand));
        let ty = operand.ty;
        match op {
            UnaryOp::Not => self
                .convert(&mut operand, Type::BOOLEAN, "operand")
                .then_some((ExprKind::Not(operand), ty)),
            UnaryOp::Minus => {
                self.require_number(&operand, "operand").then_some((ExprKind::Negate(operand), ty))
            }
        }
        // end hole
    }

    /// Arithmetic and orderings take numbers, `%` integers and logic booleans. `==` and `<>`
    /// take two numbers, two values of one type, or a record and `()`.
    fn check_binary(&mut self, op: BinaryOp, mut left: Expr, mut right: Expr) -> Checked {
        // hole: Check a binary operator's operands, convert them, and find the type of its result.
        use BinaryOp::*;
        if left.ty == TypeId::ERROR || right.ty == TypeId::ERROR {
            return None;
        }
        let wider = self.wider(left.ty, right.ty);
        let (operands, result) = match op {
            And | Or => (Type::BOOLEAN, Type::BOOLEAN),
            Rem => (Type::INTEGER, Type::INTEGER),
            Equal | NotEqual => (wider, Type::BOOLEAN),
            _ if ![&left, &right].iter().all(|each| self.require_number(each, "operand")) => {
                return None;
            }
            Div => (Type::FLOAT, Type::FLOAT),
            Add | Sub | Mul => (wider, wider),
            Less | LessOrEqual | Greater | GreaterOrEqual => (wider, Type::BOOLEAN),
        };
        let fits =
            [&mut left, &mut right].into_iter().all(|each| self.convert(each, operands, "operand"));
        fits.then(|| {
            (ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, result)
        })
        // end hole
    }

    /// A call in an expression calls something that has a result.
    fn check_function_call(&mut self, call: &ast::Call) -> Checked {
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
    /// parameter. Gives the call and its result type.
    pub(super) fn check_call(&mut self, call: &ast::Call) -> Option<(typed::Call, Option<TypeId>)> {
        // hole: Resolve the name, and check the number and types of the arguments.
        let meaning = self.resolve(&call.name);
        let mut arguments: Vec<Expr> =
            call.arguments.iter().map(|argument| self.check_expr(argument)).collect();
        let Meaning::Subroutine(callee) = meaning? else {
            self.misused(codes::NOT_CALLABLE, &call.name, meaning?, "subroutine");
            return None;
        };
        let typed::Subroutine { name, parameters, result } = &self.subroutines[callee.index()];
        if arguments.len() != parameters.len() {
            let wanted = count(parameters.len(), "argument");
            let message = format!("`{}` takes {wanted}, not {}", name.text, arguments.len());
            self.error(codes::ARGUMENT_COUNT, call.span, message, "give one for each parameter");
            return None;
        }
        let result = *result;
        for (argument, parameter) in arguments.iter_mut().zip(parameters.clone()) {
            self.convert(argument, self.variables[parameter.index()].ty, "argument");
        }
        Some((typed::Call { callee, arguments, span: call.span }, result))
        // end hole
    }
}
