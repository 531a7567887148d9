//! Random Bern SPL programs.
//!
//! Most variables keep to one type, so that few programs end in a type error. One of
//! [`Type::Float`] holds any number, and one of [`Type::Own`] anything at all.

use framework_generator::OperatorKind::{And, Arithmetic, Equality, FloatDivision, Or, Ordering};
use framework_generator::{
    Access, Body, Declarations, Expr, Features, Generator, Operator, Prefix, Role, Rules, Type,
};
use framework_pipeline::ProgramRequest;

pub(crate) fn generate(request: &ProgramRequest<'_>) -> String {
    framework_generator::generate(&Bern, request)
}

static FEATURES: Features = Features {
    scalars: &[Type::Integer, Type::Integer, Type::Float, Type::Float, Type::Boolean, Type::String],
    ordered: &[Type::Integer, Type::Float, Type::String],
    equatable: &[Type::Integer, Type::Float, Type::Boolean, Type::String, Type::Own, Type::Own],
    operators: &[
        Operator("or", 1, Or),
        Operator("and", 2, And),
        Operator("==", 3, Equality),
        Operator("!=", 3, Equality),
        Operator("<", 4, Ordering),
        Operator("<=", 4, Ordering),
        Operator(">", 4, Ordering),
        Operator(">=", 4, Ordering),
        Operator("+", 5, Arithmetic),
        Operator("-", 5, Arithmetic),
        Operator("*", 6, Arithmetic),
        Operator("/", 6, FloatDivision),
    ],
    prefixes: &[
        Prefix { spelling: "-", ty: Type::Integer, level: 7, operand_level: 7 },
        Prefix { spelling: "-", ty: Type::Float, level: 7, operand_level: 7 },
        Prefix { spelling: "!", ty: Type::Boolean, level: 7, operand_level: 7 },
    ],
    operators_chain: true,
    greatest: i64::MAX,
    wraps: false,
    least_is_literal: false,
    negative_level: 7,
    booleans: ["false", "true"],
    has_escapes: false,
    assigns_aggregates: false,
    declarations: Declarations::Flat,
    function_depth: 0,
    has_return: false,
    assign: "=",
    terminator: ";",
    comment: ("//", ""),
    risks: &[
        "print $own + $int;",
        "print $float * $own;",
        "print $own < $own;",
        "print $string + $string;",
        "print $string <= $int;",
        "print -$own;",
        "print !$own;",
        "print false and $own;",
        "print true or $int;",
        "if ($own) print 1;",
        "print $int / 0;",
        "print $float / 0.0;",
        "print $int / $variable;",
        "print 9223372036854775807 + $int;",
        "print (-9223372036854775807 - 1) / -1;",
        "print -(-9223372036854775807 - 1);",
        "print $new;",
        "$new = $int;",
        "if ($bool) {\n  var $new = 1;\n}\nprint $new;",
    ],
    wrong_statements: &[
        "print 9223372036854775808;",
        "print $int - 99999999999999999999;",
        "if (false) print -9223372036854775809;",
    ],
    wrong_variables: &["var $new = 18446744073709551616;"],
    wrong_functions: &[],
};

struct Bern;

impl Rules for Bern {
    fn features(&self) -> &'static Features {
        &FEATURES
    }

    fn rich_type(&self, generator: &mut Generator, _: Role) -> Option<Type> {
        generator.random.one_in(2).then_some(Type::Own)
    }

    fn rich_value(&self, generator: &mut Generator, _: &Type, depth: usize) -> Expr {
        let ty = generator.scalar_type();
        generator.expression(&ty, depth)
    }

    fn own_expression(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Option<Expr> {
        if *ty == Type::Own {
            return Some(self.rich_value(generator, ty, depth + 1));
        }
        let target =
            generator.place(ty, Access::Write, 0).filter(|_| generator.may_have_effects())?;
        Some(Expr::new(format!("{target} = {}", generator.value(ty, depth)), 0))
    }

    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>> {
        let statement = generator.fill_any(&[
            "$int;",
            "print $own;",
            "{\n  var $own;\n}",
            "{\n  var $own = $float;\n}",
            "{\n  var $new = $string;\n}\nprint $new;",
            "if ($bool)\n  if ($bool)\n    print 1;\n  else\n    print 2;",
            "if ($bool)\n  print 3;\nelse if ($bool)\n  print 4;",
            "while (false)\n  if ($bool)\n    print 5;",
            "if ($bool)\n  while (false)\n    print 6;\nelse\n  print 7;",
            "print $int == $float == $bool;",
            "print $int * 6 / 3;",
            "{\n}",
        ])?;
        Some(vec![statement])
    }

    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        _: Role,
    ) -> (String, Vec<String>) {
        if *ty == Type::Own && generator.random.one_in(2) {
            return (format!("var {name};"), Vec::new());
        }
        (format!("var {name} = {};", generator.value(ty, 1)), Vec::new())
    }

    fn counter(&self, name: &str) -> String {
        format!("var {name};")
    }

    fn print(&self, _: &mut Generator, value: Expr, _: &Type) -> Vec<String> {
        vec![format!("print {value};")]
    }

    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String {
        then.under_if(&condition, otherwise, "")
    }

    fn repeat(&self, condition: Expr, body: Body) -> String {
        body.under(&format!("while ({condition})"), "")
    }

    fn program(&self, _: &mut Generator, _: Vec<String>, main: Body) -> String {
        main.into_items().join("\n")
    }
}
