//! The interpreter: runs a program by walking its typed tree.
//!
//! The environment is flat, so it is one table with an entry for each variable. A
//! run-time error is an `Err`, which `?` carries out of the whole walk.

mod operators;

use framework_runtime::{Console, Ending, Fault, FaultKind};
use framework_syntax::{Source, Span};

use crate::typed::{Expr, ExprKind, Place, Program, Stmt, StmtKind};

/// Runs a whole program.
pub fn interpret(program: &Program, source: &Source, console: &mut Console<'_>) -> Ending {
    let mut interpreter =
        Interpreter { source, console, values: vec![None; program.variables.len()] };
    interpreter.execute_block(&program.body).err().unwrap_or(Ending::Finished)
}

/// What an expression gives. No operator makes a string, so each is a literal of the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Value<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(&'a [u8]),
}

struct Interpreter<'a, 'console> {
    source: &'a Source,
    console: &'a mut Console<'console>,
    /// The value of each variable, or `None` until a `var` of it has run.
    values: Vec<Option<Value<'a>>>,
}

impl<'a> Interpreter<'a, '_> {
    /// The ending for a run-time error of the construct at `span`.
    fn fault(&self, kind: FaultKind, span: Span) -> Ending {
        Ending::Fault(Fault { kind, line: self.source.line_of(span.start) })
    }

    fn execute_block(&mut self, statements: &'a [Stmt]) -> Result<(), Ending> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &'a Stmt) -> Result<(), Ending> {
        match &statement.kind {
            StmtKind::Block(statements) => self.execute_block(statements),
            StmtKind::Expr(value) => self.evaluate(value).map(drop),
            StmtKind::Print(value) => {
                let value = self.evaluate(value)?;
                self.print(value)
            }
            StmtKind::Declare { variable, value } => {
                // hole: Run a `var`, with or without a value.
                let value = value.as_ref().map_or(Ok(Value::Nil), |value| self.evaluate(value))?;
                self.values[variable.index()] = Some(value);
                Ok(())
                // end hole
            }
            StmtKind::If { condition, then_body, else_body } => {
                // hole: Run an `if`. Its condition must be a boolean.
                let chosen =
                    if self.holds(condition)? { Some(then_body) } else { else_body.as_ref() };
                chosen.map_or(Ok(()), |body| self.execute(body))
                // end hole
            }
            StmtKind::While { condition, body } => {
                // hole: Run a `while`.
                while self.holds(condition)? {
                    self.execute(body)?;
                }
                Ok(())
                // end hole
            }
        }
    }

    /// Writes a value and a line feed.
    fn print(&mut self, value: Value<'_>) -> Result<(), Ending> {
        // hole: Print each kind of value to `self.console`, which knows how to write numbers.
        match value {
            Value::Nil => self.console.write(b"nil"),
            Value::Boolean(value) => self.console.write(if value { b"true" } else { b"false" }),
            Value::Integer(value) => self.console.write_integer(value),
            Value::Float(value) => self.console.write_double(value),
            Value::String(bytes) => self.console.write(bytes),
        }?;
        self.console.write(b"\n")
        // end hole
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Result<Value<'a>, Ending> {
        match &expr.kind {
            ExprKind::Integer(value) => Ok(Value::Integer(*value)),
            ExprKind::Float(value) => Ok(Value::Float(value.0)),
            ExprKind::Boolean(value) => Ok(Value::Boolean(*value)),
            ExprKind::String(bytes) => Ok(Value::String(bytes)),
            ExprKind::Unary { op, operand } => {
                let operand = self.evaluate(operand)?;
                operators::unary(*op, operand).map_err(|kind| self.fault(kind, expr.span))
            }
            ExprKind::Binary { op, left, right } => {
                // hole: Evaluate a binary operator. The unary ones show how.
                let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                operators::binary(*op, left, right).map_err(|kind| self.fault(kind, expr.span))
                // end hole
            }
            ExprKind::Place(place) => self.read(place),
            ExprKind::Assign { target, value } => {
                // hole: Evaluate an assignment. Which comes first, its value or the look for its variable?
                let value = self.evaluate(value)?;
                self.read(target)?;
                self.values[target.variable.index()] = Some(value);
                Ok(value)
                // end hole
            }
        }
    }

    /// The value of a variable, which must exist.
    fn read(&self, place: &Place) -> Result<Value<'a>, Ending> {
        // hole: Read a variable.
        self.values[place.variable.index()]
            .ok_or_else(|| self.fault(FaultKind::UndeclaredVariable, place.span))
        // end hole
    }

    // solution
    fn holds(&mut self, condition: &'a Expr) -> Result<bool, Ending> {
        match self.evaluate(condition)? {
            Value::Boolean(value) => Ok(value),
            _ => Err(self.fault(FaultKind::WrongType, condition.span)),
        }
    }
    // end solution
}
