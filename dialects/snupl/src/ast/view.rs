//! How the tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{Call, Declaration, Expr, ExprKind, Place, Program, Stmt, StmtKind, Subroutine, Type};

impl Tree for Program {
    fn to_node(&self) -> Node {
        Node::new("Module")
            .at(self.name.span.to(self.closing_name.span))
            .child(self.name.to_node())
            .child(Node::list("Variables", &self.variables))
            .child(Node::list("Subroutines", &self.subroutines))
            .child(Node::list("Body", &self.body))
            .child(self.closing_name.to_node())
    }
}

impl Tree for Declaration {
    fn to_node(&self) -> Node {
        let span = self.names.iter().fold(self.ty.span, |span, name| span.to(name.span));
        Node::list("Declare", &self.names).child(self.ty.to_node()).at(span)
    }
}

impl Tree for Type {
    fn to_node(&self) -> Node {
        let dimension =
            |size: &Option<u64>| size.map_or("[]".to_owned(), |size| format!("[{size}]"));
        let dimensions: String = self.dimensions.iter().map(dimension).collect();
        Node::new(format!("{:?}{dimensions}", self.base).to_lowercase()).at(self.span)
    }
}

impl Tree for Subroutine {
    fn to_node(&self) -> Node {
        Node::new(if self.result.is_some() { "Function" } else { "Procedure" })
            .at(self.name.span.to(self.closing_name.span))
            .child(self.name.to_node())
            .child(Node::list("Parameters", &self.parameters))
            .children(self.result.iter().map(Type::to_node))
            .child(Node::list("Variables", &self.variables))
            .child(Node::list("Body", &self.body))
            .child(self.closing_name.to_node())
    }
}

impl Tree for Stmt {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            StmtKind::Assign { target, value } => {
                Node::new("Assign").children([target.to_node(), value.to_node()])
            }
            StmtKind::Call(call) => call.to_node(),
            StmtKind::If { condition, then_body, else_body } => Node::new("If")
                .child(condition.to_node())
                .child(Node::list("Then", then_body))
                .child(Node::list("Else", else_body)),
            StmtKind::While { condition, body } => {
                Node::list("While", [condition]).child(Node::list("Do", body))
            }
            StmtKind::Return(value) => Node::list("Return", value),
        };
        node.at(self.span)
    }
}

impl Tree for Place {
    fn to_node(&self) -> Node {
        if self.indices.is_empty() {
            return self.name.to_node();
        }
        Node::list("Index", [&self.name])
            .children(self.indices.iter().map(Expr::to_node))
            .at(self.span)
    }
}

impl Tree for Call {
    fn to_node(&self) -> Node {
        Node::list("Call", [&self.name])
            .children(self.arguments.iter().map(Expr::to_node))
            .at(self.span)
    }
}

impl Tree for Expr {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            ExprKind::Number(value) => Node::new(value),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Char(value) => Node::new(format!("{:?}", char::from(*value))),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Place(place) => place.to_node(),
            ExprKind::Call(call) => call.to_node(),
            ExprKind::Group(inner) => Node::new("Group").child(inner.to_node()),
            ExprKind::Unary { op, operand } => {
                Node::new(format!("{op:?}")).child(operand.to_node())
            }
            ExprKind::Binary { op, left, right } => {
                Node::new(format!("{op:?}")).children([left.to_node(), right.to_node()])
            }
        };
        node.at(self.span)
    }
}
