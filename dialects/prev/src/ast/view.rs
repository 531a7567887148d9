//! How the tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{Declaration, Definition, Expr, ExprKind, Program, Type, TypeKind};

impl Tree for Program {
    fn to_node(&self) -> Node {
        Node::list("Program", [&self.body])
    }
}

impl Tree for Definition {
    fn to_node(&self) -> Node {
        match self {
            Definition::Type(declaration) => declaration.labelled("Type"),
            Definition::Variable(declaration) => declaration.labelled("Var"),
            Definition::Subroutine(subroutine) => Node::list("Function", [&subroutine.name])
                .child(Node::list("Parameters", &subroutine.parameters))
                .child(subroutine.result.to_node())
                .children(subroutine.body.iter().map(Expr::to_node))
                .at(subroutine.name.span),
        }
    }
}

impl Declaration {
    fn labelled(&self, label: &str) -> Node {
        Node::list(label, [&self.name]).child(self.ty.to_node()).at(self.name.span.to(self.ty.span))
    }
}

impl Tree for Declaration {
    fn to_node(&self) -> Node {
        self.labelled("Declare")
    }
}

impl Tree for Type {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            TypeKind::Integer => Node::new("integer"),
            TypeKind::Boolean => Node::new("boolean"),
            TypeKind::Char => Node::new("char"),
            TypeKind::String => Node::new("string"),
            TypeKind::Void => Node::new("void"),
            TypeKind::Named(name) => Node::list("Named", [name]),
            TypeKind::Array { length, element } => {
                Node::new("ArrayOf").children([length.to_node(), element.to_node()])
            }
            TypeKind::Record(fields) => Node::list("RecordOf", fields),
            TypeKind::Pointer(target) => Node::list("PointerTo", [&**target]),
        };
        node.at(self.span)
    }
}

impl Tree for Expr {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            ExprKind::Number(value) => Node::new(value),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Char(value) => Node::new(format!("{:?}", char::from(*value))),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Null => Node::new("null"),
            ExprKind::None => Node::new("none"),
            ExprKind::Variable(name) => name.to_node(),
            ExprKind::Call { name, arguments } => {
                Node::list("Call", [name]).children(arguments.iter().map(Expr::to_node))
            }
            ExprKind::Index { array, index } => Node::list("Index", [&**array, index]),
            ExprKind::Field { record, name } => {
                Node::new("Field").children([record.to_node(), name.to_node()])
            }
            ExprKind::Dereference(pointer) => Node::list("Dereference", [&**pointer]),
            ExprKind::Address(place) => Node::list("Address", [&**place]),
            ExprKind::Cast { ty, operand } => {
                Node::new("Cast").children([ty.to_node(), operand.to_node()])
            }
            ExprKind::Unary { op, operand } => Node::list(&format!("{op:?}"), [&**operand]),
            ExprKind::Binary { op, left, right } => {
                Node::list(&format!("{op:?}"), [&**left, right])
            }
            ExprKind::Assign { target, value } => Node::list("Assign", [&**target, value]),
            ExprKind::Sequence(exprs) => Node::list("Sequence", exprs),
            ExprKind::If { condition, then_body, else_body } => {
                Node::list("If", [&**condition, then_body].into_iter().chain(else_body.as_deref()))
            }
            ExprKind::For { variable, first, last, body } => Node::list("For", [variable])
                .children([first, last, body].map(|part| part.to_node())),
            ExprKind::While { condition, body } => Node::list("While", [&**condition, body]),
            ExprKind::Where { body, definitions } => {
                Node::list("Where", [&**body]).children(definitions.iter().map(Definition::to_node))
            }
        };
        node.at(self.span)
    }
}
