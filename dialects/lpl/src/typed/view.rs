//! How the typed tree is printed and compared.

use framework_syntax::{Node, Tree};

use super::{
    Call, Case, Expr, ExprKind, Place, Program, Stmt, StmtKind, Subroutine, SubroutineId,
    VariableId,
};

impl Tree for Program {
    fn to_node(&self) -> Node {
        // Methods are shown by name, since their order in the table means nothing.
        let mut subroutines: Vec<_> = (0..).map(SubroutineId).zip(&self.subroutines).collect();
        subroutines.sort_by_key(|(_, subroutine)| &subroutine.name.text);
        Node::new("Program")
            .at(self.span)
            .child(self.declarations("Variables", &self.globals))
            .child(self.block("Body", &self.body))
            .children(subroutines.iter().map(|&(id, subroutine)| self.subroutine(id, subroutine)))
    }
}

impl Program {
    fn variable(&self, id: VariableId) -> Node {
        let variable = self.variables.get(id.index());
        variable.map_or(Node::new(format!("<no variable {}>", id.0)), |variable| {
            variable.name.to_node().bound("variable", id.0).typed(variable.ty)
        })
    }

    fn declarations(&self, label: &str, variables: &[VariableId]) -> Node {
        Node::new(label).children(variables.iter().map(|&id| self.variable(id)))
    }

    fn subroutine(&self, id: SubroutineId, subroutine: &Subroutine) -> Node {
        let function = |ty| Node::new("Function").typed(ty);
        subroutine.result.map_or(Node::new("Procedure"), function).children([
            subroutine.name.to_node().bound("subroutine", id.0),
            self.declarations("Parameters", &subroutine.parameters),
            self.declarations("Variables", &subroutine.locals),
            self.block("Body", &subroutine.body),
        ])
    }

    fn block(&self, label: &str, statements: &[Stmt]) -> Node {
        Node::new(label).children(statements.iter().map(|statement| self.statement(statement)))
    }

    fn statement(&self, statement: &Stmt) -> Node {
        let node = match &statement.kind {
            StmtKind::Assign { target, value } => {
                Node::new("Assign").child(self.place(target)).child(self.expr(value))
            }
            StmtKind::Call(call) => self.call(call),
            StmtKind::If { condition, then_body, else_body } => Node::new("If")
                .child(self.expr(condition))
                .children([self.statement(then_body), self.statement(else_body)]),
            StmtKind::While { condition, body } => {
                Node::new("While").children([self.expr(condition), self.statement(body)])
            }
            StmtKind::Switch { subject, cases, default } => Node::new("Switch")
                .child(self.expr(subject))
                .children(cases.iter().map(|case| self.case(case)))
                .child(Node::new("Default").child(self.statement(default))),
            StmtKind::Print { format, value } => {
                Node::new(format!("{format:?}")).child(self.expr(value))
            }
            StmtKind::Newline => Node::new("Newline"),
            StmtKind::Return(value) => Node::new("Return").children(self.exprs(value.as_slice())),
            StmtKind::Block(statements) => self.block("Block", statements),
        };
        node.at(statement.span)
    }

    fn case(&self, case: &Case) -> Node {
        Node::new("Case").children([Node::new(case.guard), self.statement(&case.body)])
    }

    fn place(&self, place: &Place) -> Node {
        let variable = self.variable(place.variable).at(place.span);
        variable.indexed(self.exprs(&place.indices)).at(place.span)
    }

    fn call(&self, call: &Call) -> Node {
        let callee = match self.subroutines.get(call.callee.index()) {
            Some(subroutine) => Node::new(&subroutine.name.text).bound("subroutine", call.callee.0),
            None => Node::new(format!("<no subroutine {}>", call.callee.0)),
        };
        Node::new("Call").child(callee).children(self.exprs(&call.arguments))
    }

    fn exprs(&self, exprs: &[Expr]) -> impl Iterator<Item = Node> {
        exprs.iter().map(|expr| self.expr(expr))
    }

    fn expr(&self, expr: &Expr) -> Node {
        let node = match &expr.kind {
            ExprKind::Integer(value) => Node::new(value),
            ExprKind::Null => Node::new("null"),
            ExprKind::Place(place) => self.place(place),
            ExprKind::Length(array) => Node::new("Length").child(self.place(array)),
            ExprKind::Call(call) => self.call(call),
            ExprKind::New(length) => Node::new("New").child(self.expr(length)),
            ExprKind::Not(operand) => Node::new("Not").child(self.expr(operand)),
            ExprKind::Binary { op, left, right } => {
                Node::new(format!("{op:?}")).child(self.expr(left)).child(self.expr(right))
            }
            ExprKind::Error => Node::new("Error"),
        };
        node.typed(expr.ty).at(expr.span)
    }
}
