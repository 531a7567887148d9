//! How the tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{
    Call, Case, Declaration, Expr, ExprKind, Number, Place, Program, Sign, Stmt, StmtKind,
    Subroutine, Type,
};
use crate::typed;

impl Tree for Program {
    fn to_node(&self) -> Node {
        Node::new("Program")
            .at(self.span)
            .child(Node::list("Variables", &self.variables))
            .child(Node::list("Body", &self.body))
            .children(self.subroutines.iter().map(Subroutine::to_node))
    }
}

impl Tree for Declaration {
    fn to_node(&self) -> Node {
        Node::list("Declare", [&self.ty])
            .child(self.name.to_node())
            .at(self.ty.span.to(self.name.span))
    }
}

impl Tree for Type {
    fn to_node(&self) -> Node {
        Node::new(typed::Type::of_rank(self.rank)).at(self.span)
    }
}

impl Tree for Subroutine {
    fn to_node(&self) -> Node {
        Node::list(if self.result.is_some() { "Function" } else { "Procedure" }, &self.result)
            .at(self.body.last().map_or(self.name.span, |last| self.name.span.to(last.span)))
            .child(self.name.to_node())
            .child(Node::list("Parameters", &self.parameters))
            .child(Node::list("Variables", &self.variables))
            .child(Node::list("Body", &self.body))
    }
}

impl Tree for Stmt {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            StmtKind::Assign { target, value } => {
                Node::list("Assign", [target]).child(value.to_node())
            }
            StmtKind::Call(call) => call.to_node(),
            StmtKind::If { condition, then_body, else_body } => {
                Node::list("If", [condition]).children([then_body.to_node(), else_body.to_node()])
            }
            StmtKind::While { condition, body } => {
                Node::list("While", [condition]).child(body.to_node())
            }
            StmtKind::Switch { subject, cases, default } => Node::list("Switch", [subject])
                .children(cases.iter().map(Case::to_node))
                .child(Node::new("Default").child(default.to_node())),
            StmtKind::Print { format, value } => Node::list(&format!("{format:?}"), [value]),
            StmtKind::Newline => Node::new("Newline"),
            StmtKind::Return(value) => Node::list("Return", value),
            StmtKind::Block(statements) => Node::list("Block", statements),
        };
        node.at(self.span)
    }
}

impl Tree for Case {
    fn to_node(&self) -> Node {
        let span = self.guard.span.to(self.body.span);
        Node::list("Case", [&self.guard]).child(self.body.to_node()).at(span)
    }
}

impl Tree for Number {
    fn to_node(&self) -> Node {
        let sign = if self.sign == Sign::Minus { "-" } else { "" };
        Node::new(format!("{sign}{}", self.magnitude)).at(self.span)
    }
}

impl Tree for Place {
    fn to_node(&self) -> Node {
        self.name.to_node().indexed(self.indices.iter().map(Expr::to_node)).at(self.span)
    }
}

impl Tree for Call {
    fn to_node(&self) -> Node {
        let arguments = self.arguments.iter().map(Expr::to_node);
        Node::list("Call", [&self.name]).children(arguments).at(self.span)
    }
}

impl Tree for Expr {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            ExprKind::Number(number) => number.to_node(),
            ExprKind::Null => Node::new("null"),
            ExprKind::Place(place) => place.to_node(),
            ExprKind::Length(array) => Node::new("Length").child(array.to_node()),
            ExprKind::Call(call) => call.to_node(),
            ExprKind::New { length, rank } => Node::new("New")
                .child(Node::new(typed::Type::of_rank(*rank)))
                .child(length.to_node()),
            ExprKind::Not(operand) => Node::new("Not").child(operand.to_node()),
            ExprKind::Binary { op, left, right } => {
                Node::list(&format!("{op:?}"), [&**left, right])
            }
        };
        node.at(self.span)
    }
}
