//! How the typed tree is printed and compared.

use framework_runtime::format_double;
use framework_syntax::{Node, Tree};

use super::{Existence, Expr, ExprKind, Place, Program, Stmt, StmtKind, VariableId};

impl Tree for Program {
    fn to_node(&self) -> Node {
        Node::new("Program").children(self.statements(&self.body))
    }
}

impl Program {
    fn variable(&self, id: VariableId, mark: &str) -> Node {
        match self.variables.get(id.index()) {
            Some(variable) => Node::new(variable.name.text.clone() + mark).bound("variable", id.0),
            None => Node::new(format!("<no variable {}>", id.0)),
        }
    }

    fn place(&self, place: &Place) -> Node {
        let mark = if place.existence == Existence::Certain { "" } else { "?" };
        self.variable(place.variable, mark).at(place.span)
    }

    fn statements(&self, statements: &[Stmt]) -> impl Iterator<Item = Node> {
        statements.iter().map(|statement| self.statement(statement))
    }

    fn statement(&self, statement: &Stmt) -> Node {
        let node = match &statement.kind {
            StmtKind::Declare { variable, value } => Node::new("Declare")
                .child(self.variable(*variable, ""))
                .children(value.iter().map(|value| self.expr(value))),
            StmtKind::Expr(value) => Node::new("Expr").child(self.expr(value)),
            StmtKind::Print(value) => Node::new("Print").child(self.expr(value)),
            StmtKind::If { condition, then_body, else_body } => Node::new("If")
                .children([self.expr(condition), self.statement(then_body)])
                .children(else_body.iter().map(|body| self.statement(body))),
            StmtKind::While { condition, body } => {
                Node::new("While").child(self.expr(condition)).child(self.statement(body))
            }
            StmtKind::Block(statements) => Node::new("Block").children(self.statements(statements)),
        };
        node.at(statement.span)
    }

    fn expr(&self, expr: &Expr) -> Node {
        let node = match &expr.kind {
            ExprKind::Integer(value) => Node::new(value),
            ExprKind::Float(value) => Node::new(format_double(value.0)),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::String(bytes) => Node::new(format!("\"{}\"", bytes.escape_ascii())),
            ExprKind::Place(place) => self.place(place),
            ExprKind::Assign { target, value } => {
                Node::new("Assign").children([self.place(target), self.expr(value)])
            }
            ExprKind::Unary { op, operand } => {
                Node::new(format!("{op:?}")).child(self.expr(operand))
            }
            ExprKind::Binary { op, left, right } => {
                Node::new(format!("{op:?}")).children([left, right].map(|side| self.expr(side)))
            }
        };
        node.at(expr.span)
    }
}
