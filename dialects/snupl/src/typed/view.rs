//! How the typed tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{
    Call, Callee, Expr, ExprKind, Place, Program, Stmt, StmtKind, Subroutine, SubroutineId,
    VariableId,
};

impl Tree for Program {
    fn to_node(&self) -> Node {
        let subroutines = self.subroutines.iter().enumerate();
        Node::new("Module")
            .child(self.name.to_node())
            .child(self.declarations("Variables", &self.globals))
            .children(
                subroutines.map(|(index, subroutine)| {
                    self.subroutine(SubroutineId::new(index), subroutine)
                }),
            )
            .child(self.block("Body", &self.body))
    }
}

impl Program {
    fn variable(&self, id: VariableId) -> Node {
        match self.variables.get(id.index()) {
            Some(variable) => variable.name.to_node().bound("variable", id.0).typed(&variable.ty),
            None => Node::new(format!("<no variable {}>", id.0)),
        }
    }

    fn declarations(&self, label: &str, variables: &[VariableId]) -> Node {
        Node::new(label).children(variables.iter().map(|&id| self.variable(id)))
    }

    fn subroutine(&self, id: SubroutineId, subroutine: &Subroutine) -> Node {
        let heading = subroutine
            .result
            .as_ref()
            .map_or(Node::new("Procedure"), |ty| Node::new("Function").typed(ty));
        heading
            .child(subroutine.name.to_node().bound("subroutine", id.0))
            .child(self.declarations("Parameters", &subroutine.parameters))
            .child(self.declarations("Variables", &subroutine.locals))
            .child(self.block("Body", &subroutine.body))
    }

    fn block(&self, label: &str, statements: &[Stmt]) -> Node {
        Node::new(label).children(statements.iter().map(|statement| self.statement(statement)))
    }

    fn statement(&self, statement: &Stmt) -> Node {
        let node = match &statement.kind {
            StmtKind::Assign { target, value } => {
                Node::new("Assign").children([self.place(target), self.expr(value)])
            }
            StmtKind::Call(call) => self.call(call),
            StmtKind::If { condition, then_body, else_body } => Node::new("If").children([
                self.expr(condition),
                self.block("Then", then_body),
                self.block("Else", else_body),
            ]),
            StmtKind::While { condition, body } => {
                Node::new("While").children([self.expr(condition), self.block("Do", body)])
            }
            StmtKind::Return(value) => {
                Node::new("Return").children(value.iter().map(|value| self.expr(value)))
            }
        };
        node.at(statement.span)
    }

    fn place(&self, place: &Place) -> Node {
        let variable = self.variable(place.variable).at(place.span);
        if place.indices.is_empty() {
            return variable;
        }
        Node::new("Index")
            .child(variable)
            .children(place.indices.iter().map(|index| self.expr(index)))
            .at(place.span)
    }

    fn call(&self, call: &Call) -> Node {
        let callee = match call.callee {
            Callee::Predefined(predefined) => Node::new(predefined.name()),
            Callee::Subroutine(id) => match self.subroutines.get(id.index()) {
                Some(subroutine) => Node::new(&subroutine.name.text).bound("subroutine", id.0),
                None => Node::new(format!("<no subroutine {}>", id.0)),
            },
        };
        Node::new("Call")
            .child(callee)
            .children(call.arguments.iter().map(|argument| self.expr(argument)))
    }

    fn expr(&self, expr: &Expr) -> Node {
        let node = match &expr.kind {
            ExprKind::Integer(value) => Node::new(value),
            ExprKind::Boolean(value) => Node::new(value),
            ExprKind::Char(value) => Node::new(format!("{:?}", char::from(*value))),
            ExprKind::String(bytes) => Node::new(format!("\"{}\"", bytes.escape_ascii())),
            ExprKind::Place(place) => self.place(place),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Negate(operand) => Node::new("Negate").child(self.expr(operand)),
            ExprKind::Not(operand) => Node::new("Not").child(self.expr(operand)),
            ExprKind::Binary { op, left, right } => {
                Node::new(format!("{op:?}")).children([self.expr(left), self.expr(right)])
            }
            ExprKind::Error => Node::new("Error"),
        };
        node.typed(&expr.ty).at(expr.span)
    }
}
