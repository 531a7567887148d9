//! The bound of `regalloc` is fair in every dialect. Any faithful solution of the handout meets
//! it on every test, and each step of the handout is worth marks. No code is linked here: an
//! allocation is only checked, and its cost counted.

#[path = "../students/colouring.rs"]
mod colouring;

use framework_compiler::allocator;
use framework_ir::Function;
use framework_judge::{Assignment, Exam, Question};
use framework_pipeline::{Stage, with_deep_stack};
use framework_x86::Allocation;

use self::colouring::{Coalescing, Colouring, Order};
use crate::repository::Repository;

const AS_TOLD: Colouring = Colouring {
    coalescing: Coalescing::Briggs,
    order: Order::Optimistic,
    has_copy_exception: true,
    read_weight: 1.0,
    loop_weight: 10.0,
    degree_power: 1,
    is_reversed: false,
};

const FAITHFUL: [(&str, Colouring); 7] = [
    ("as told", AS_TOLD),
    ("the other tie-breaks", Colouring { is_reversed: true, ..AS_TOLD }),
    ("George's test", Colouring { coalescing: Coalescing::George, loop_weight: 8.0, ..AS_TOLD }),
    (
        "both tests, light loops and no degree",
        Colouring {
            coalescing: Coalescing::BriggsOrGeorge,
            loop_weight: 4.0,
            degree_power: 0,
            ..AS_TOLD
        },
    ),
    (
        "heavy loops and the degree squared",
        Colouring { loop_weight: 100.0, degree_power: 2, is_reversed: true, ..AS_TOLD },
    ),
    // No test may need these two steps, since an allocator by priority has neither.
    ("no exception for copies", Colouring { has_copy_exception: false, ..AS_TOLD }),
    ("removing by cost alone", Colouring { order: Order::ByCost, ..AS_TOLD }),
];

const FIRST_FIT: Colouring =
    Colouring { coalescing: Coalescing::Never, order: Order::FirstFit, ..AS_TOLD };

/// Each with the most that it may earn, out of 100.
const INCOMPLETE: [(&str, Colouring, f64); 8] = [
    ("first fit", FIRST_FIT, 70.0),
    ("first fit from the end", Colouring { is_reversed: true, ..FIRST_FIT }, 70.0),
    ("first fit after coalescing", Colouring { order: Order::FirstFit, ..AS_TOLD }, 70.0),
    ("no weight for loops", Colouring { loop_weight: 1.0, ..AS_TOLD }, 95.0),
    ("no optimism", Colouring { order: Order::Pessimistic, ..AS_TOLD }, 95.0),
    ("no coalescing", Colouring { coalescing: Coalescing::Never, ..AS_TOLD }, 95.0),
    ("reckless coalescing", Colouring { coalescing: Coalescing::Always, ..AS_TOLD }, 95.0),
    ("no cost for reads", Colouring { read_weight: 0.0, ..AS_TOLD }, 96.0),
];

type Allocate<'a> = &'a dyn Fn(&Function) -> Allocation;

/// The questions on which `allocate` misses the bound.
fn misses<'a>(
    questions: impl IntoIterator<Item = &'a Question>,
    allocate: Allocate,
) -> Vec<&'a Question> {
    let misses = |question: &&Question| {
        let case = question.case.as_ref().unwrap();
        case.cost_of_allocator(allocate).unwrap() > case.bound().unwrap_or(u64::MAX)
    };
    questions.into_iter().filter(misses).collect()
}

/// The points that `allocate` loses on the tests in IR, which every dialect has.
fn points_lost(assignment: &Assignment, exam: &Exam, allocate: Allocate) -> f64 {
    let groups = assignment.settings.groups.iter().filter(|group| group.name.starts_with("ir_"));
    let lost = groups.map(|group| {
        // The lower share counts, and a valid allocation fails only tests with a bound.
        let members = exam.questions().iter().filter(|it| it.test.group == group.name);
        let bounded = members.filter(|it| it.case.as_ref().unwrap().bound().is_some());
        let share = misses(bounded.clone(), allocate).len() as f64 / bounded.count() as f64;
        share * f64::from(group.points[&Stage::Regalloc])
    });
    lost.sum()
}

fn problems_in(assignment: &Assignment) -> Vec<String> {
    let (assignment, tests) = framework_materials::for_grading(assignment, None).unwrap();
    let exam = Exam::prepare(&assignment, &[Stage::Regalloc], &tests, 0).unwrap();
    let points = assignment.settings.groups.iter().map(|group| group.points[&Stage::Regalloc]);
    assert_eq!(points.sum::<u32>(), 100);
    let dialect = &assignment.settings.dialect;
    let mut problems = Vec::new();
    let mut must_pass = |name: &str, allocate: Allocate| {
        let missed = misses(exam.questions(), allocate).into_iter();
        problems.extend(missed.map(|it| format!("{dialect}: {name}: {}", it.test.full_name())));
    };
    must_pass("the allocator of -O1", &allocator::allocate);
    for (name, colouring) in FAITHFUL {
        must_pass(name, &|function| colouring.allocate(function));
    }
    for (name, colouring, most) in INCOMPLETE {
        let left = 100.0 - points_lost(&assignment, &exam, &|it| colouring.allocate(it));
        println!("{dialect}: {name} earns at most {left:.1}");
        problems.extend((left > most).then(|| format!("{dialect}: {name} may earn {left:.1}")));
    }
    problems
}

#[test]
fn faithful_solutions_get_full_marks_and_each_step_counts() {
    let mut problems = Vec::new();
    for language in framework::DIALECTS {
        let name = language.info().name;
        let mine = Repository::new(&format!("--dialect {name} --stages regalloc --language other"));
        problems.extend(with_deep_stack(|| problems_in(&mine.assignment())).unwrap());
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}
