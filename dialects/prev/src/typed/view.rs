//! How the typed tree is printed and compared.

use framework_syntax::{Node, Tree, TypeNames};

use super::{Expr, ExprKind, Program, SubroutineId, Type, VariableId, Where};

impl Tree for Program {
    fn to_node(&self) -> Node {
        let view = View { program: self, types: TypeNames::new(&self.types) };
        Node::new("Program").child(view.expr(&self.body)).child(view.types.definitions())
    }
}

struct View<'a> {
    program: &'a Program,
    types: TypeNames<'a, Type>,
}

impl View<'_> {
    fn variable(&self, id: VariableId) -> Node {
        match self.program.variables.get(id.index()) {
            Some(found) => {
                found.name.to_node().bound("variable", id.0).typed(self.types.of(found.ty))
            }
            None => Node::new(format!("<no variable {}>", id.0)),
        }
    }

    fn declarations(&self, label: &str, variables: &[VariableId]) -> Node {
        Node::new(label).children(variables.iter().map(|&id| self.variable(id)))
    }

    fn callee(&self, id: SubroutineId) -> Node {
        match self.program.subroutines.get(id.index()) {
            Some(subroutine) => Node::new(&subroutine.name.text).bound("subroutine", id.0),
            None => Node::new(format!("<no subroutine {}>", id.0)),
        }
    }

    fn subroutine(&self, id: SubroutineId, body: Option<&Expr>) -> Node {
        let Some(subroutine) = self.program.subroutines.get(id.index()) else {
            return self.callee(id);
        };
        Node::new("Function")
            .typed(self.types.of(subroutine.result))
            .child(self.callee(id).at(subroutine.name.span))
            .child(self.declarations("Parameters", &subroutine.parameters))
            .children(body.map(|body| self.expr(body)))
    }

    fn scope(&self, scope: &Where) -> Node {
        let subroutines = scope.subroutines.iter();
        Node::new("Where")
            .child(self.declarations("Variables", &scope.variables))
            .children(subroutines.map(|(id, body)| self.subroutine(*id, body.as_ref())))
    }

    fn expr(&self, expr: &Expr) -> Node {
        let node = match &expr.kind {
            ExprKind::Integer(value) => Node::new(value),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Char(value) => Node::new(format!("{:?}", char::from(*value))),
            ExprKind::String(text) => Node::new(format!("{text:?}")),
            ExprKind::Null => Node::new("null"),
            ExprKind::None => Node::new("none"),
            ExprKind::Variable(id) => self.variable(*id),
            ExprKind::Call { callee, .. } => Node::new("Call").child(self.callee(*callee)),
            ExprKind::Index { .. } => Node::new("Index"),
            ExprKind::Component { .. } => Node::new("Component"),
            ExprKind::Dereference(_) => Node::new("Dereference"),
            ExprKind::Address(_) => Node::new("Address"),
            ExprKind::Cast(_) => Node::new("Cast"),
            ExprKind::Negate(_) => Node::new("Negate"),
            ExprKind::Not(_) => Node::new("Not"),
            ExprKind::Binary { op, .. } => Node::new(format!("{op:?}")),
            ExprKind::Assign { .. } => Node::new("Assign"),
            ExprKind::Sequence(_) => Node::new("Sequence"),
            ExprKind::If { .. } => Node::new("If"),
            ExprKind::For { variable, .. } => Node::new("For").child(self.variable(*variable)),
            ExprKind::While { .. } => Node::new("While"),
            ExprKind::Where(scope) => self.scope(scope),
            ExprKind::Error => Node::new("Error"),
        };
        let mut node = node.children(expr.operands().map(|operand| self.expr(operand)));
        if let ExprKind::Component { position, .. } = expr.kind {
            node.children.push(Node::new(position));
        }
        node.typed(self.types.of(expr.ty)).at(expr.span)
    }
}
