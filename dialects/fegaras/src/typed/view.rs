//! How the typed tree is printed and compared.

use framework_syntax::{Node, Tree, TypeNames};

use super::{Call, Expr, ExprKind, Program, Stmt, StmtKind, SubroutineId, Type, VariableId};

impl Tree for Program {
    fn to_node(&self) -> Node {
        let view = View { program: self, types: TypeNames::new(&self.types) };
        Node::new("Program").child(view.block(&self.body)).child(view.types.definitions())
    }
}

struct View<'a> {
    program: &'a Program,
    types: TypeNames<'a, Type>,
}

impl View<'_> {
    fn variable(&self, id: VariableId) -> Node {
        let Some(variable) = self.program.variables.get(id.index()) else {
            return Node::new(format!("<no variable {}>", id.0));
        };
        variable.name.to_node().bound("variable", id.0).typed(self.types.of(variable.ty))
    }

    fn heading(&self, id: SubroutineId) -> Node {
        let Some(subroutine) = self.program.subroutines.get(id.index()) else {
            return Node::new(format!("<no subroutine {}>", id.0));
        };
        let parameters = subroutine.parameters.iter().map(|&id| self.variable(id));
        subroutine
            .result
            .map_or(Node::new("Procedure"), |ty| Node::new("Function").typed(self.types.of(ty)))
            .child(subroutine.name.to_node().bound("subroutine", id.0))
            .child(Node::new("Parameters").children(parameters))
    }

    fn block(&self, statements: &[Stmt]) -> Node {
        Node::new("Block").children(statements.iter().map(|statement| self.statement(statement)))
    }

    fn statement(&self, statement: &Stmt) -> Node {
        let node = match &statement.kind {
            StmtKind::Var { variable, value } => {
                Node::new("Var").children([self.variable(*variable), self.expr(value)])
            }
            StmtKind::Def { subroutine, body } => self.heading(*subroutine).child(self.block(body)),
            StmtKind::Assign { target, value } => self.list("Assign", [target, value]),
            StmtKind::Call(call) => self.call(call),
            StmtKind::Block(statements) => self.block(statements),
            StmtKind::Read(places) => self.list("Read", places),
            StmtKind::Print(values) => self.list("Print", values),
            StmtKind::If { condition, then_body, else_body } => self
                .list("If", [condition])
                .child(self.statement(then_body))
                .children(else_body.iter().map(|body| self.statement(body))),
            StmtKind::For(header) => Node::new("For")
                .child(self.variable(header.variable))
                .children([&header.first, &header.last].map(|bound| self.expr(bound)))
                .children(header.step.iter().map(|step| self.expr(step)))
                .child(self.statement(&header.body)),
            StmtKind::While { condition, body } => {
                self.list("While", [condition]).child(self.statement(body))
            }
            StmtKind::Loop(body) => Node::new("Loop").child(self.statement(body)),
            StmtKind::Exit => Node::new("Exit"),
            StmtKind::Return(value) => self.list("Return", value),
        };
        node.at(statement.span)
    }

    fn call(&self, call: &Call) -> Node {
        let callee = self.program.subroutines.get(call.callee.index());
        let name = callee.map_or("<no subroutine>", |subroutine| &subroutine.name.text);
        let arguments = call.arguments.iter().map(|argument| self.expr(argument));
        Node::new("Call")
            .child(Node::new(name).bound("subroutine", call.callee.0))
            .children(arguments)
    }

    fn list<'e>(&self, label: &str, exprs: impl IntoIterator<Item = &'e Expr>) -> Node {
        Node::new(label).children(exprs.into_iter().map(|expr| self.expr(expr)))
    }

    fn expr(&self, expr: &Expr) -> Node {
        let labelled = |label: &str| self.list(label, expr.operands());
        let node = match &expr.kind {
            ExprKind::Integer(value) => Node::new(value),
            ExprKind::Float(value) => Node::new(format!("{value:?}")),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Null => Node::new("Null"),
            ExprKind::Variable(id) => self.variable(*id),
            ExprKind::Index { .. } => labelled("Index"),
            ExprKind::Component { position, .. } => {
                labelled("Component").child(Node::new(position))
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::Record(_) => labelled("Record"),
            ExprKind::Tuple(_) => labelled("Tuple"),
            ExprKind::Array(_) => labelled("Array"),
            ExprKind::Repeat { .. } => labelled("Repeat"),
            ExprKind::ToFloat(_) => labelled("ToFloat"),
            ExprKind::Negate(_) => labelled("Negate"),
            ExprKind::Not(_) => labelled("Not"),
            ExprKind::Binary { op, .. } => labelled(&format!("{op:?}")),
            ExprKind::Error => Node::new("Error"),
        };
        node.typed(self.types.of(expr.ty)).at(expr.span)
    }
}
