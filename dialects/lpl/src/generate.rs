//! Random LPL programs, at each of the language's three levels.
//!
//! A truth value is an `int` that is 0 or 1. [`Type::Own`] is an `int[]` that may be null,
//! and is indexed only where a run-time error is wanted.

use framework_generator::OperatorKind::{And, Arithmetic, Equality, IntegerDivision, Or, Ordering};
use framework_generator::{
    Access, Body, Declarations, Expr, Features, Generator, Heading, Operator, Prefix, Role, Rules,
    Type, indented,
};
use framework_pipeline::ProgramRequest;

pub(crate) fn generate(request: &ProgramRequest<'_>) -> String {
    let rules = match request.level {
        Some("basic") => &Level::Basic,
        Some("methods") => &Level::Methods,
        _ => &Level::Arrays,
    };
    framework_generator::generate(rules, request)
}

/// Each level has the errors of those before it.
const WRONG_STATEMENTS: &[&str] = &[
    "$new = $int;",
    "println 2147483648;",
    "println -2147483649;",
    "switch ($int) { case 2147483648: newline; default: newline; }",
    // With methods.
    "$new($int);",
    "$variable();",
    "println $function;",
    "println $procedure;",
    "return;",
    "return $int;",
    // With arrays.
    "$variable[0] = 1;",
    "println $variable.length;",
    "println $array[0][0][0][0];",
    "println $array == null;",
    "$target = null;",
    "$own = new int[1][];",
    "switch ($array) { default: newline; }",
];

const ARRAYS: Features = Features {
    scalars: &[Type::Integer, Type::Integer, Type::Integer, Type::Boolean],
    ordered: &[Type::Integer],
    equatable: &[Type::Integer],
    operators: &[
        Operator("+", 1, Arithmetic),
        Operator("-", 1, Arithmetic),
        Operator("*", 1, Arithmetic),
        Operator("/", 1, IntegerDivision),
        Operator("<", 1, Ordering),
        Operator("<=", 1, Ordering),
        Operator("==", 1, Equality),
        Operator("&&", 1, And),
        Operator("||", 1, Or),
    ],
    prefixes: &[Prefix { spelling: "!", ty: Type::Boolean, level: 2, operand_level: 2 }],
    operators_chain: false,
    greatest: i32::MAX as i64,
    wraps: true,
    least_is_literal: true,
    negative_level: 2,
    booleans: ["0", "1"],
    has_escapes: false,
    assigns_aggregates: true,
    declarations: Declarations::InFunctions,
    function_depth: 1,
    has_return: true,
    assign: "=",
    terminator: ";",
    comment: ("//", ""),
    risks: &["$target = $own.length;", "$own[0] = 1;", "$target = $own[0];", "$own = new int[-1];"],
    wrong_statements: WRONG_STATEMENTS,
    wrong_variables: &["int $new; int $new;"],
    wrong_functions: &[
        "proc $new() { } fun int $new() { return 1; }",
        "proc $new(int k, int k) { }",
        "proc $new(int k) { int k; }",
        "proc $new() { return 1; }",
        "fun int $new() { return; }",
    ],
};
const METHODS: Features = Features { wrong_statements: WRONG_STATEMENTS.split_at(10).0, ..ARRAYS };
const BASIC: Features =
    Features { wrong_statements: WRONG_STATEMENTS.split_at(4).0, function_depth: 0, ..ARRAYS };

const WRAP: &str = "\
fun int wrap(int i, int n) {
  i = i - ((i / n) * n);
  if (i < 0)
    return i + n;
  else
    return i;
}";
const GRID: &str = "\
fun int[][] grid(int rows, int columns) {
  int[][] made;
  made = new int[rows][];
  while (rows) {
    rows = rows - 1;
    made[rows] = new int[columns];
  }
  return made;
}";
const CUBE: &str = "\
fun int[][][] cube(int layers, int rows, int columns) {
  int[][][] made;
  made = new int[layers][][];
  while (layers) {
    layers = layers - 1;
    made[layers] = grid(rows, columns);
  }
  return made;
}";

#[derive(PartialEq)]
enum Level {
    Basic,
    Methods,
    Arrays,
}

impl Rules for Level {
    fn features(&self) -> &'static Features {
        match self {
            Level::Basic => &BASIC,
            Level::Methods => &METHODS,
            Level::Arrays => &ARRAYS,
        }
    }

    fn rich_type(&self, generator: &mut Generator, role: Role) -> Option<Type> {
        if *self != Level::Arrays {
            return None;
        }
        let known = generator.lasting_type().filter(Type::is_aggregate);
        let ty = known.filter(|_| !generator.random.one_in(3)).unwrap_or_else(|| {
            match generator.random.pick(&[0, 1, 1, 1, 2, 2, 3]) {
                0 => Type::Own,
                rank => (0..rank).fold(Type::Integer, |element, _| generator.array_of(element)),
            }
        });
        Some(if role == Role::Parameter { generator.opened(ty) } else { ty })
    }

    fn rich_value(&self, generator: &mut Generator, mut ty: &Type, _: usize) -> Expr {
        let mut lengths = Vec::new();
        while let Type::Array(length, element) = ty {
            lengths.push(length.unwrap_or(2).to_string());
            ty = element;
        }
        // The classic stack machine has little room.
        generator.charge(20 << lengths.len());
        [GRID, CUBE].iter().take(lengths.len().max(1) - 1).for_each(|maker| generator.need(maker));
        Expr::atom(match lengths.len() {
            0 => generator.random.pick(&["null", "null", "new int[0]", "new int[1]"]).to_owned(),
            1 => format!("new int[{}]", lengths[0]),
            2 => format!("grid({})", lengths.join(", ")),
            _ => format!("cube({})", lengths.join(", ")),
        })
    }

    fn own_expression(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Option<Expr> {
        match (ty, generator.random.one_in(2)) {
            (Type::Integer, true) => generator.fill("$array.length").map(Expr::atom),
            (Type::Integer, false) => Some(generator.expression(&Type::Boolean, depth + 1)),
            (Type::Boolean, _) => Some(generator.expression(&Type::Integer, depth)),
            _ => None,
        }
    }

    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>> {
        let statement = match generator.random.below(4) {
            0 | 1 if generator.may_nest() => switch(generator),
            2 if generator.may_print() => {
                generator.fill_any(&["printch $int;", "print $int;", "newline;", "$call;"])?
            }
            _ => {
                let any = Type::Array(None, Box::new(Type::Integer));
                let array = generator.place(&any, Access::Read, 1)?;
                generator.fill(&format!("$own = {array};"))?
            }
        };
        Some(vec![statement])
    }

    fn wrapped(&self, generator: &mut Generator, index: Expr, length: Expr) -> Expr {
        generator.need(WRAP);
        Expr::atom(format!("wrap({index}, {length})"))
    }

    fn length(&self, place: &str) -> Expr {
        Expr::atom(format!("{place}.length"))
    }

    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        _: Role,
    ) -> (String, Vec<String>) {
        let mut setup = Vec::new();
        if ty.is_aggregate() {
            let array = generator.expression(ty, 1);
            setup.push(generator.assign(name, &array));
        }
        // A function that must have no effects cannot fill what may be someone else's array.
        if !generator.random.one_in(3) && (generator.may_print() || !ty.is_aggregate()) {
            setup.extend(generator.assign_each_part(name, ty, 1));
        }
        (format!("{} {name};", spelled(ty)), setup)
    }

    fn counter(&self, name: &str) -> String {
        format!("int {name};")
    }

    fn print(&self, _: &mut Generator, value: Expr, ty: &Type) -> Vec<String> {
        Vec::from_iter(ty.is_scalar().then(|| format!("println {value};")))
    }

    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String {
        then.under_if(&condition, Some(otherwise.unwrap_or_default()), "")
    }

    fn repeat(&self, condition: Expr, body: Body) -> String {
        body.under(&format!("while ({condition})"), "")
    }

    fn function(
        &self,
        generator: &mut Generator,
        heading: &Heading,
        mut body: Body,
        result: Option<Expr>,
    ) -> String {
        // Without a `return` the result is 0.
        if heading.result != Some(Type::Integer) || !generator.random.one_in(8) {
            body.statements.extend(result.map(|result| generator.return_statement(Some(result))));
        }
        let kind =
            heading.result.as_ref().map_or("proc".into(), |it| format!("fun {}", spelled(it)));
        let parameters =
            heading.parameters.iter().map(|(name, ty)| format!("{} {name}", spelled(ty)));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        format!("{kind} {}({parameters}) {}", heading.name, body.braced(""))
    }

    fn program(&self, generator: &mut Generator, helpers: Vec<String>, mut main: Body) -> String {
        let mut methods = [std::mem::take(&mut main.functions), helpers].concat();
        if generator.random.one_in(2) {
            methods.reverse();
        }
        if *self != Level::Basic && generator.random.one_in(8) {
            main.statements.extend(["return;".to_owned(), "println 0;".to_owned()]);
        }
        methods.insert(0, format!("begin\n{}end", indented(&main.into_items(), "")));
        methods.join("\n")
    }
}

/// A `switch` whose guards are close together, far apart or repeated.
fn switch(generator: &mut Generator) -> String {
    let first = generator.integer_value();
    let mut subject = generator.expression(&Type::Integer, 1);
    let is_dense = generator.random.one_in(2);
    if is_dense {
        // What is left of the subject after dividing by 4.
        let simple = generator.without_effects(|generator| generator.expression(&Type::Integer, 0));
        let quotient = generator.binary(simple.clone(), "/", generator.integer(4));
        subject =
            generator.binary(simple, "-", generator.binary(quotient, "*", generator.integer(4)));
    } else if generator.random.one_in(3) {
        subject = generator.integer(first);
    }
    let mut arms = Vec::new();
    for number in 0..generator.random.below(6) {
        let guard = match number {
            _ if is_dense => generator.random.below(6) as i64 - 2,
            1 => first,
            _ => generator.integer_value(),
        };
        arms.push(arm(generator).under(&format!("case {guard}:"), ""));
    }
    arms.push(arm(generator).under("default:", ""));
    format!("switch ({subject}) {}", Body::of(arms).braced(""))
}

fn arm(generator: &mut Generator) -> Body {
    if generator.may_nest() {
        return generator.block();
    }
    Body::of(Vec::from_iter(generator.assignment()))
}

fn spelled(ty: &Type) -> String {
    match ty {
        Type::Array(_, element) => spelled(element) + "[]",
        Type::Own => "int[]".to_owned(),
        _ => "int".to_owned(),
    }
}
