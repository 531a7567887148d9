//! How the tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{
    Block, Call, Declaration, Definition, Expr, ExprKind, Program, Stmt, StmtKind, Type, TypeKind,
};

impl Tree for Program {
    fn to_node(&self) -> Node {
        self.body.to_node()
    }
}

impl Tree for Block {
    fn to_node(&self) -> Node {
        Node::list("Block", &self.definitions).children(self.statements.iter().map(Stmt::to_node))
    }
}

impl Tree for Definition {
    fn to_node(&self) -> Node {
        match self {
            Definition::Variable { name, ty, value } => Node::list("Var", [name])
                .children(ty.iter().map(Type::to_node))
                .child(value.to_node())
                .at(name.span.to(value.span)),
            Definition::Type(definition) => Node { label: "Type".into(), ..definition.to_node() },
            Definition::Subroutine(subroutine) => {
                let label = if subroutine.result.is_some() { "Function" } else { "Procedure" };
                Node::list(label, [&subroutine.name])
                    .child(Node::list("Parameters", &subroutine.parameters))
                    .children(subroutine.result.iter().map(Type::to_node))
                    .child(subroutine.body.to_node())
                    .at(subroutine.name.span)
            }
        }
    }
}

impl Tree for Declaration {
    fn to_node(&self) -> Node {
        let span = self.name.span.to(self.ty.span);
        Node::list("Declare", [&self.name]).child(self.ty.to_node()).at(span)
    }
}

impl Tree for Type {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            TypeKind::Integer => Node::new("int"),
            TypeKind::Float => Node::new("float"),
            TypeKind::String => Node::new("string"),
            TypeKind::Boolean => Node::new("boolean"),
            TypeKind::Null => Node::new("()"),
            TypeKind::Named(name) => Node::list("Named", [name]),
            TypeKind::Array(element) => Node::list("ArrayOf", [&**element]),
            TypeKind::Record(fields) => Node::list("RecordOf", fields),
            TypeKind::Tuple(components) => Node::list("TupleOf", components),
        };
        node.at(self.span)
    }
}

impl Tree for Stmt {
    fn to_node(&self) -> Node {
        let node = match &self.kind {
            StmtKind::Assign { target, value } => Node::list("Assign", [target, value]),
            StmtKind::Call(call) => call.to_node(),
            StmtKind::Block(block) => block.to_node(),
            StmtKind::Read(places) => Node::list("Read", places),
            StmtKind::Print(values) => Node::list("Print", values),
            StmtKind::If { condition, then_body, else_body } => Node::list("If", [condition])
                .child(then_body.to_node())
                .children(else_body.iter().map(|body| body.to_node())),
            StmtKind::For(header) => Node::list("For", [&header.variable])
                .children([&header.first, &header.last].map(Expr::to_node))
                .children(header.step.iter().map(Expr::to_node))
                .child(header.body.to_node()),
            StmtKind::While { condition, body } => {
                Node::list("While", [condition]).child(body.to_node())
            }
            StmtKind::Loop(body) => Node::list("Loop", [&**body]),
            StmtKind::Exit => Node::new("Exit"),
            StmtKind::Return(value) => Node::list("Return", value),
        };
        node.at(self.span)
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
            ExprKind::Number(value) => Node::new(value),
            ExprKind::Float(text) => Node::new("Float").child(Node::new(text)),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Null => Node::new("()"),
            ExprKind::Variable(name) => name.to_node(),
            ExprKind::Index { array, index } => Node::list("Index", [&**array, index]),
            ExprKind::Field { record, name } => {
                Node::list("Field", [&**record]).child(name.to_node())
            }
            ExprKind::Project { tuple, position } => {
                Node::list("Project", [&**tuple]).child(Node::new(position))
            }
            ExprKind::Call(call) => call.to_node(),
            ExprKind::Record(fields) => Node::new("Record").children(
                fields.iter().flat_map(|(name, value)| [name.to_node(), value.to_node()]),
            ),
            ExprKind::Tuple(components) => Node::list("Tuple", components),
            ExprKind::Array(elements) => Node::list("Array", elements),
            ExprKind::Repeat { length, value } => Node::list("Repeat", [&**length, value]),
            ExprKind::Unary { op, operand } => Node::list(&format!("{op:?}"), [&**operand]),
            ExprKind::Binary { op, left, right } => {
                Node::list(&format!("{op:?}"), [&**left, right])
            }
        };
        node.at(self.span)
    }
}
