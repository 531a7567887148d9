//! How the tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{Expr, ExprKind, Program, Stmt, StmtKind};

impl Tree for Program {
    fn to_node(&self) -> Node {
        Node::list("Program", &self.body)
    }
}

impl Tree for Stmt {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            StmtKind::Declare { name, value } => {
                Node::list("Declare", [name]).children(value.iter().map(Expr::to_node))
            }
            StmtKind::Expr(value) => Node::list("Expr", [value]),
            StmtKind::Print(value) => Node::list("Print", [value]),
            StmtKind::If { condition, then_body, else_body } => Node::list("If", [condition])
                .child(then_body.to_node())
                .children(else_body.as_deref().map(Stmt::to_node)),
            StmtKind::While { condition, body } => {
                Node::list("While", [condition]).child(body.to_node())
            }
            StmtKind::Block(statements) => Node::list("Block", statements),
        };
        node.at(self.span)
    }
}

impl Tree for Expr {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            ExprKind::Number(value) => Node::new(value),
            ExprKind::Float(digits) => Node::new("Float").child(Node::new(digits)),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Variable(name) => name.to_node(),
            ExprKind::Assign { target, value } => {
                Node::list("Assign", [target]).child(value.to_node())
            }
            ExprKind::Unary { op, operand } => Node::list(&format!("{op:?}"), [&**operand]),
            ExprKind::Binary { op, left, right } => {
                Node::list(&format!("{op:?}"), [&**left, right])
            }
        };
        node.at(self.span)
    }
}
